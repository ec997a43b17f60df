#include "core/gl/device.h"

#include "core/gl/context.h"
#include "core/gl/egl.h"
#include "core/support/error.h"
#include "core/support/text.h"

namespace fragmill::gl {

DeviceChoice parseDeviceChoice(std::string_view text) {
    if (text.empty() || text == "auto") return AnyDevice{};
    if (text == "hardware") return DeviceKind::Hardware;
    if (text == "software") return DeviceKind::Software;
    if (const auto index = parseInteger(text); index && *index >= 0) return static_cast<std::size_t>(*index);
    throw SetupError("'{}' is not a device; use hardware, software, or an index from 'fragmill devices'",
                     text);
}

std::vector<DeviceInfo> listDevices() {
    std::vector<DeviceInfo> devices;
    for (const Route& route : findRoutes()) devices.push_back(Context(route).device());
    return devices;
}

std::string explainNoDevice(std::string_view wanted, const std::vector<DeviceInfo>& tried) {
    std::string message = fmt::format("no {} with OpenGL ES 3.0 started. Tried:", wanted);
    bool anyStarted = false;
    for (const DeviceInfo& device : tried) {
        anyStarted = anyStarted || device.problem.empty();
        message += fmt::format("\n  {} ({}): {}", device.index, device.route,
                               device.problem.empty() ? "starts, but is " + device.renderer : device.problem);
    }
    return message +
           (anyStarted ? "\nLeave out --device and FRAGMILL_DEVICE to use one that starts."
                       : "\nMesa's software driver may be missing: apt install libegl-mesa0 libgl1-mesa-dri");
}

}  // namespace fragmill::gl
