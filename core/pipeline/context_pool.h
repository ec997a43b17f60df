#pragma once

#include <deque>

#include "core/pipeline/device.h"
#include "core/pipeline/step_cache.h"

// Lets the workers of one renderer draw side by side.
namespace fragmill {

// The contexts that a renderer draws in, each with what its steps keep there. On llvmpipe the pool grows, up
// to one context for each core, whenever all that it has are in use. Any other device has one context. Any
// number of threads may use a pool at once.
class ContextPool : public std::enable_shared_from_this<ContextPool> {
public:
    struct Member {
        std::shared_ptr<Device> device;
        std::shared_ptr<StepCache> cache;
    };

    // `steps` is kept alive for as long as the caches, whose values may refer to it.
    ContextPool(std::shared_ptr<Device> first, int mostContexts, std::shared_ptr<const void> steps = {});
    ContextPool(const ContextPool&) = delete;
    ContextPool& operator=(const ContextPool&) = delete;
    ~ContextPool();

    [[nodiscard]] Device& firstDevice() const { return *first_; }
    [[nodiscard]] PlanningCache& planningCache() { return planningCache_; }

    // Gives the member that the fewest are using. It counts as in use for as long as the result lives, and
    // its device must still be locked. Throws SetupError if no device starts.
    std::shared_ptr<const Member> borrow();

private:
    struct Slot {
        Member member;
        int users = 0;
    };

    void add(std::shared_ptr<Device> device);

    std::shared_ptr<const void> steps_;
    std::shared_ptr<Device> first_;
    std::size_t mostContexts_;
    PlanningCache planningCache_;
    MeteredMutex mutex_;
    std::deque<Slot> slots_;
};

}  // namespace fragmill
