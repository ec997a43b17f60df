#pragma once

#include "core/image/image.h"

namespace fragmill {

struct IndexedImage {
    std::vector<std::array<std::uint8_t, 3>> palette;  // at most 256 colours
    std::optional<std::uint8_t> transparentIndex;      // for pixels that are less than half opaque
    Bytes indices;                                     // row by row
};

// Exact for an 8-bit image with few enough colours; otherwise by median cut, without dithering, which
// would shimmer in an animation.
IndexedImage toIndexed(const Image& image);

}  // namespace fragmill
