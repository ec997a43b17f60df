#include "filters/recipe/renderer.h"

#include "core/image/convert.h"
#include "core/pipeline/chain.h"
#include "core/support/error.h"
#include "core/support/log.h"

namespace fragmill {
namespace {

Picture warningIfInvisible(Picture picture) {
    const int height = picture.size().height;
    return changingBands(std::move(picture), [invisibleRows = 0, top = 0, height](Image band) mutable {
        if (invisibleRows == top && isInvisible(band)) invisibleRows += band.height();
        top += band.height();
        if (invisibleRows == height)
            log::warn("the result is wholly transparent; does the shader set alpha?");
        return band;
    });
}

Chain plan(const Recipe& recipe, const PlanRequest& request, Resources& resources) {
    ChainBuilder builder(request, resources);
    for (const Recipe::Entry& entry : recipe.entries()) {
        for (int i = 0; i < entry.repeat; ++i) about(entry.name, [&] { entry.step->plan(builder); });
    }
    return builder.finish();
}

Picture draw(const Recipe& recipe, const Workspace& workspace, Picture picture, const Moment& moment) {
    if (recipe.depth()) picture = atDepth(*recipe.depth(), std::move(picture));
    if (!recipe.needsGl()) return picture;

    const PlanRequest request{.size = picture.size(),
                              .depth = picture.header.depth,
                              .moment = moment,
                              .maxPixels = recipe.maxPixels()};
    const Chain chain = workspace.inTurn([&](DrawContext& context) {
        context.buffers.startFrame();
        return plan(recipe, request, context.resources);
    });
    if (chain.empty()) return picture;
    picture = runChain(workspace, chain, std::move(picture));
    if (moment.index == 0 && !recipe.files().empty()) picture = warningIfInvisible(std::move(picture));
    return picture;
}

}  // namespace

// Together, so that the steps outlive the resources and stages that refer to them.
struct Renderer::State {
    explicit State(Recipe steps) : recipe(std::move(steps)) {}

    Recipe recipe;
    Resources resources;
};

Renderer::Renderer(Recipe recipe, std::shared_ptr<Device> device)
    : device_(std::move(device)), state_(device_->keep<State>(std::move(recipe))) {}

const Recipe& Renderer::recipe() const {
    return state_->recipe;
}

FrameFilter Renderer::startSequence(double startSeconds) const {
    const Workspace workspace{
        .device = device_, .resources = {state_, &state_->resources}, .buffers = device_->keep<Buffers>()};
    return [state = state_, workspace, startSeconds](Picture picture, Moment moment) {
        moment.seconds += startSeconds;
        return draw(state->recipe, workspace, std::move(picture), moment);
    };
}

}  // namespace fragmill
