#pragma once

#include "core/pipeline/stage.h"

namespace fragmill {

using Stages = std::span<const std::unique_ptr<const Stage>>;

// The surfaces that one piece of output passes through: the input's first, then one for each stage.
using Tile = std::vector<SurfaceShape>;

// The tile that ends in `region` of the last stage's output.
Tile tileFor(Stages stages, Size input, Depth depth, Rect region);

bool fitsTextures(const Tile& tile, int textureLimit);

// Regions that cover the output of stages that can all be tiled, each with a tile that fits the limit.
std::vector<Rect> planTiles(Stages stages, Size input, Depth depth, int textureLimit);

}  // namespace fragmill
