#pragma once

#include "core/color/side_input.h"
#include "core/pipeline/context_pool.h"
#include "core/pipeline/pass_buffers.h"
#include "core/pipeline/step_cache.h"
#include "core/system/run_context.h"

// All the state of drawing. Steps and stages are immutable, and keep here whatever they need again.
namespace fragmill {

namespace shader_check {
struct Inspection;
}

// What a stage draws with, while the device is locked.
struct DrawContext {
    Executor& executor;
    StepCache& cache;
    PassBuffers& buffers;
    const RunContext& run;
    shader_check::Inspection* inspection = nullptr;  // null unless users' shaders are being checked
    const WorkingSpace& space;
};

// What the stages of one sequence of frames draw with, kept while the device is not locked. Copies share all
// but `space`.
class Workspace {
public:
    Workspace(std::shared_ptr<ContextPool> contexts, RunContext run,
              std::shared_ptr<shader_check::Inspection> inspection = {});

    // That workspace has buffers of its own and is not inspected, so it leaves no trace in this one.
    [[nodiscard]] Workspace forDryRun() const;

    [[nodiscard]] ContextPool& contexts() const { return *contexts_; }

    // Pass buffers live in one context, so a sequence that may use them draws there from this call on. Until
    // then, each tile is drawn in whichever context is free. These two are called in the frames' order.
    void settleOnContext() const;
    void startFrame() const;

    template <typename Action>
    auto withDeviceLocked(Action&& action) const {
        const std::shared_ptr<const Home> home = currentHome();
        PassBuffers none;
        const std::shared_ptr<const ContextPool::Member> member = home ? home->member : contexts_->borrow();
        const Device::Lock lock(*member->device);
        DrawContext context{.executor = lock.executor(),
                            .cache = *member->cache,
                            .buffers = home ? *home->buffers : none,
                            .run = run,
                            .inspection = inspection.get(),
                            .space = space};
        if constexpr (std::is_void_v<std::invoke_result_t<Action, DrawContext&>>) {
            std::forward<Action>(action)(context);
            context.executor.reportShortfalls(run);
        } else {
            auto result = std::forward<Action>(action)(context);
            context.executor.reportShortfalls(run);
            return result;
        }
    }

    RunContext run;
    std::shared_ptr<shader_check::Inspection> inspection;
    WorkingSpace space;  // of the picture that is being drawn

private:
    // The context that a sequence has settled on, and its buffers there.
    struct Home {
        std::shared_ptr<const ContextPool::Member> member;
        std::shared_ptr<PassBuffers> buffers;
    };
    struct Shared {
        std::mutex mutex;
        std::shared_ptr<const Home> home;
    };

    [[nodiscard]] std::shared_ptr<const Home> currentHome() const;

    std::shared_ptr<ContextPool> contexts_;
    std::shared_ptr<Shared> shared_ = std::make_shared<Shared>();
};

}  // namespace fragmill
