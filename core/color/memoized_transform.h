#pragma once

#include "core/color/lcms.h"

// Spares Little CMS most of the pixels of a photograph, in which colours repeat.
namespace fragmill::lcms {

// A transform between two RGB profiles at 8 bits that remembers its recent results. The pixels are the
// transform's.
class MemoizedTransform {
public:
    explicit MemoizedTransform(Transform transform);

    // Alpha stays as it is.
    [[nodiscard]] Image apply(const Image& band);

private:
    Transform transform_;
    // An entry is a converted pixel, with a tag for the colour that it came from in place of alpha.
    std::vector<std::uint32_t> entries_;
};

}  // namespace fragmill::lcms
