#pragma once

#include "filters/recipe/recipe.h"

namespace fragmill {

// Draws a recipe, and owns all that this puts on the device. Any number of threads may use one at once.
class Renderer {
public:
    // A recipe without steps never starts the device.
    Renderer(Recipe recipe, std::shared_ptr<Device> device);

    [[nodiscard]] const Recipe& recipe() const;

    // For the frames of one input, which share named buffers. Shaders see `startSeconds` in the first.
    // Neither the filter nor its pictures need the renderer to live on.
    [[nodiscard]] FrameFilter startSequence(double startSeconds = 0) const;

private:
    struct State;

    std::shared_ptr<Device> device_;
    std::shared_ptr<State> state_;
};

}  // namespace fragmill
