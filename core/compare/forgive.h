#pragma once

#include "core/compare/tolerance.h"
#include "core/image/image.h"

namespace fragmill {

// `actual`, but with the expected pixels wherever the tolerance overlooks the kind of difference.
Image forgiven(const Image& expected, const Image& actual, const Tolerance& tolerance);

}  // namespace fragmill
