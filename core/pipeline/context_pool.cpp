#include "core/pipeline/context_pool.h"

#include <algorithm>

#include "core/system/log.h"
#include "core/system/memory_cap.h"

namespace fragmill {

// Under a cap on memory, a second context would take room that a picture may need.
ContextPool::ContextPool(std::shared_ptr<Device> first, int mostContexts, std::shared_ptr<const void> steps)
    : steps_(std::move(steps)),
      first_(std::move(first)),
      mostContexts_(memoryCap() ? 1 : static_cast<std::size_t>(mostContexts)) {
    add(first_);
}

ContextPool::~ContextPool() {
    if (!first_->hasStarted()) return;
    const std::chrono::duration<double, std::milli> held =
        mutex_.timeHeld() + planningCache_.mutex.timeHeld();
    log::debug("contexts: {}; the locks that all workers share were held for {:.2f} ms", slots_.size(),
               held.count());
}

std::shared_ptr<const ContextPool::Member> ContextPool::borrow() {
    const gl::DeviceInfo& info = first_->info();
    const std::scoped_lock lock(mutex_);
    Slot* slot = &*std::ranges::min_element(slots_, {}, &Slot::users);
    if (slot->users > 0 && slots_.size() < mostContexts_ && info.isLlvmpipe()) {
        add(first_->makeSibling());
        slot = &slots_.back();
    }
    ++slot->users;
    return {&slot->member, [self = shared_from_this(), slot](const Member*) {
                const std::scoped_lock returning(self->mutex_);
                --slot->users;
            }};
}

void ContextPool::add(std::shared_ptr<Device> device) {
    std::shared_ptr<StepCache> cache = device->keep<StepCache>();
    slots_.push_back({.member = {std::move(device), std::move(cache)}});
}

}  // namespace fragmill
