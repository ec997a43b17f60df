#pragma once

#include "core/pipeline/surface.h"

namespace fragmill {

// One link of a chain, planned for one input size: it draws a surface from the one before it.
class Stage {
public:
    virtual ~Stage() = default;

    [[nodiscard]] virtual std::string name() const = 0;
    [[nodiscard]] virtual Size outputSize() const = 0;

    // The input pixels that `output` depends on; they may reach past the picture. Empty for a stage that
    // needs all of its input and draws all of its output at once, and so cannot be tiled.
    [[nodiscard]] virtual std::optional<Rect> footprint(Rect /*output*/) const { return std::nullopt; }

    [[nodiscard]] bool canBeTiled() const { return footprint({0, 0, 1, 1}).has_value(); }

    // The layout in which the input costs least. The stage must still accept the others.
    [[nodiscard]] virtual Layout preferredInput(Depth depth) const { return fastestLayout(depth); }

    // Draws `wanted.region`. The layout is a wish, and a stage that feeds a partner may keep more depth.
    // The first stage of a chain with no input gets a surface without a texture.
    [[nodiscard]] virtual Surface draw(Executor& executor, const Surface& input,
                                       const SurfaceShape& wanted) const = 0;
};

using Chain = std::vector<std::unique_ptr<const Stage>>;

}  // namespace fragmill
