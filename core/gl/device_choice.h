#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/support/message.h"

// The devices of a machine, and the ways in which a user chooses one.
namespace fragmill::gl {

enum class DeviceKind { Hardware, Software };

// One way to reach a driver: an EGL device, the surfaceless platform or the default display.
struct DeviceInfo {
    std::size_t index = 0;
    std::string route;
    std::string problem;  // why it does not start; the fields below are set only if it does
    DeviceKind kind = DeviceKind::Software;
    std::string renderer;
    std::string version;
    int maxTextureSize = 0;

    // It is false for zink on llvmpipe, whose shaders pass through another compiler.
    [[nodiscard]] bool isLlvmpipe() const { return renderer.starts_with("llvmpipe"); }
};

struct AnyDevice {};
// The best that starts, the first of a kind, or an index from listDevices().
using DeviceChoice = std::variant<AnyDevice, DeviceKind, std::size_t>;

DeviceChoice parseDeviceChoice(std::string_view text);

// By the renderer's name alone: under WSL2, what EGL calls the software device can be Direct3D on a GPU.
DeviceKind kindOfRenderer(std::string_view renderer);

// Has Mesa keep to the processor if that is the choice. It sets the environment, so no other thread may run.
void steerDrivers(const DeviceChoice& choice);

// Starts each device, one at a time. Call it while no Context is alive.
std::vector<DeviceInfo> listDevices();

// "no ... started", with each failure and what to install.
Message explainNoDevice(std::string_view wanted, const std::vector<DeviceInfo>& tried);

}  // namespace fragmill::gl
