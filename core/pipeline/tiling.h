#pragma once

#include <span>

#include "core/pipeline/stage.h"

namespace fragmill {

using Stages = std::span<const std::shared_ptr<const Stage>>;

// The surfaces that one piece of output passes through.
struct Tile {
    std::vector<SurfaceShape> line;                // the input's first, then one for each stage
    std::vector<std::vector<SurfaceShape>> sides;  // of each stage

    // That any of them has, in pixels.
    [[nodiscard]] Size largestSides() const;
};

// The tile that ends in `region` of the last stage's output.
Tile tileFor(Stages stages, Size input, Depth depth, Rect region);

// Regions that cover the output of stages that can all be tiled, row by row, each with a tile that fits the
// limit.
std::vector<Rect> planTiles(Stages stages, Size input, Depth depth, int textureLimit);

}  // namespace fragmill
