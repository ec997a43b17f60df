#pragma once

#include "core/shader_check/inspection.h"
#include "filters/recipe/recipe.h"

// Draws the steps of a recipe on frames.
namespace fragmill {

// How a sequence begins, for the shaders that draw it.
struct SequenceStart {
    double seconds = 0;       // in the first frame
    std::int64_t warmUp = 0;  // frames to draw of the first picture, and throw away
    std::optional<std::array<double, 2>> mouse;
};

// Owns all that a recipe puts on the device. Any number of threads may use a renderer at once.
class Renderer {
public:
    // The device starts when a step first needs it.
    Renderer(Recipe recipe, std::shared_ptr<Device> device,
             std::shared_ptr<shader_check::Inspection> inspection = {});

    [[nodiscard]] const Recipe& recipe() const;

    // Makes the filter for the frames of one input, which share their pass buffers.
    // Neither the filter nor its pictures need the renderer to live on.
    [[nodiscard]] FrameFilter startSequence(const SequenceStart& start = {}) const;

private:
    std::shared_ptr<const Recipe> recipe_;
    std::shared_ptr<ContextPool> contexts_;
    std::shared_ptr<shader_check::Inspection> inspection_;
};

}  // namespace fragmill
