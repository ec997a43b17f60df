#pragma once

#include "core/compare/tolerance.h"
#include "core/image/image.h"

// Recognises a golden that would stay the same if its shader were broken.
namespace fragmill {

// Says why the golden guards little: it is invisible, flat, or the same as `input` in every frame.
// Differences that the tolerance allows do not count. `input` may be null.
std::optional<std::string> weaknessOf(const Image& golden, const Image* input, const Tolerance& tolerance);

}  // namespace fragmill
