#include "core/pipeline/workspace.h"

namespace fragmill {

Workspace::Workspace(std::shared_ptr<ContextPool> contexts, RunContext run,
                     std::shared_ptr<shader_check::Inspection> inspection)
    : run(std::move(run)), inspection(std::move(inspection)), contexts_(std::move(contexts)) {}

Workspace Workspace::forDryRun() const {
    return {contexts_, run};
}

void Workspace::settleOnContext() const {
    if (currentHome()) return;
    Home home{.member = contexts_->borrow()};
    home.buffers = home.member->device->keep<PassBuffers>();
    const std::scoped_lock lock(shared_->mutex);
    shared_->home = std::make_shared<const Home>(std::move(home));
}

void Workspace::startFrame() const {
    if (currentHome()) withDeviceLocked([](DrawContext& context) { context.buffers.startFrame(); });
}

std::shared_ptr<const Workspace::Home> Workspace::currentHome() const {
    const std::scoped_lock lock(shared_->mutex);
    return shared_->home;
}

}  // namespace fragmill
