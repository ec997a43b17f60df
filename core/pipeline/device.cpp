#include "core/pipeline/device.h"

#include "core/support/error.h"

namespace fragmill {
namespace {

// The device whose context is current on this thread.
thread_local Device* currentDevice = nullptr;

}  // namespace

std::shared_ptr<Device> Device::make(gl::DeviceChoice choice, std::optional<int> textureLimit) {
    return std::shared_ptr<Device>(new Device(choice, textureLimit));
}

Device::~Device() {
    if (!executor_) return;
    try {
        executor_->attach();
        executor_.reset();
        if (currentDevice != nullptr) currentDevice->executor_->attach();
    } catch (const Error&) {
        std::ignore = executor_.release();  // without its context, its objects cannot be deleted
    }
}

const gl::DeviceInfo& Device::info() {
    if (!hasStarted()) const Lock starting(*this);
    return executor_->device();
}

bool Device::hasTextureLimit() const {
    return textureLimit_ || (hasStarted() && executor_->textureLimit() < executor_->device().maxTextureSize);
}

void Device::start() {
    if (failure_) throw SetupError(*failure_);
    try {
        executor_ = std::make_unique<Executor>(choice_);
    } catch (const SetupError& error) {
        failure_ = error.message();
        throw;
    }
    if (textureLimit_) executor_->setTextureLimit(*textureLimit_);
    hasStarted_ = true;
}

std::optional<Device::Lock> Device::lockIfStarted() {
    const std::scoped_lock lock(mutex_);
    if (!executor_) return std::nullopt;
    return std::optional<Lock>(std::in_place, *this);
}

Device::Lock::Lock(Device& device) : device_(device), lock_(device.mutex_), outer_(currentDevice) {
    if (!device_.executor_) {
        device_.start();
    } else if (outer_ != &device_) {
        device_.executor_->attach();
    }
    currentDevice = &device_;
}

Device::Lock::~Lock() {
    currentDevice = outer_;
    if (outer_ == &device_) return;
    device_.executor_->detach();
    try {
        if (outer_ != nullptr) outer_->executor_->attach();
    } catch (const Error&) {
        currentDevice = nullptr;  // the next lock tries again, and reports the failure
    }
}

}  // namespace fragmill
