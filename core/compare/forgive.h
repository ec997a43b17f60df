#pragma once

#include "core/compare/tolerance.h"
#include "core/image/image.h"

namespace fragmill {

struct Forgiven {
    Image
        image;  // the actual one, but with the expected pixels wherever the kind of difference is overlooked
    std::int64_t pixels = 0;
};

Forgiven forgive(const Image& expected, const Image& actual, const Tolerance& tolerance);

}  // namespace fragmill
