#pragma once

#include <atomic>
#include <exception>
#include <mutex>

#include "core/pipeline/executor.h"

// A GL context, shared between threads.
namespace fragmill {

// An executor that starts when it is first needed, and that one thread uses at a time. The context moves to
// whichever thread holds the lock, so a band is drawn where it was decoded and will be encoded.
class Device : public std::enable_shared_from_this<Device> {
public:
    // `textureLimit` has pictures planned as for a device with smaller textures.
    static std::shared_ptr<Device> make(gl::DeviceChoice choice, std::optional<int> textureLimit = {});
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;
    ~Device();

    [[nodiscard]] bool hasStarted() const { return hasStarted_; }
    // Starts the device, or throws SetupError. Once the device has started, this waits for no lock.
    const gl::DeviceInfo& info();
    // Whether pictures are planned as for a device with smaller textures. It does not start the device.
    [[nodiscard]] bool hasTextureLimit() const;
    // Gives another context on the same device, which shares no GL object with this one.
    std::shared_ptr<Device> makeSibling() { return make(info().index, textureLimit_); }

    // Gives its thread the device. A thread may lock this or another device while it holds one. Throws
    // SetupError if no device starts.
    class Lock {
    public:
        explicit Lock(Device& device);
        Lock(const Lock&) = delete;
        Lock& operator=(const Lock&) = delete;
        ~Lock();

        [[nodiscard]] Executor& executor() const { return *device_.executor_; }

    private:
        Device& device_;
        std::scoped_lock<std::recursive_mutex> lock_;
        Device* outer_;  // that this thread had locked before, if any
    };

    // Makes something that may hold textures and buffers. Any thread may release it, at any time.
    template <typename Held, typename... Args>
    std::shared_ptr<Held> keep(Args&&... args) {
        return {new Held(std::forward<Args>(args)...), [self = shared_from_this()](Held* held) {
                    const std::optional<Lock> lock = self->lockIfStarted();
                    delete held;
                }};
    }

private:
    Device(gl::DeviceChoice choice, std::optional<int> textureLimit)
        : choice_(choice), textureLimit_(textureLimit) {}

    void start();
    std::optional<Lock> lockIfStarted();

    gl::DeviceChoice choice_;
    std::optional<int> textureLimit_;
    std::recursive_mutex mutex_;
    std::unique_ptr<Executor> executor_;
    std::atomic<bool> hasStarted_ = false;
    std::optional<Message> failure_;
};

}  // namespace fragmill
