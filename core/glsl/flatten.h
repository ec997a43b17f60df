#pragma once

#include <optional>

#include "core/glsl/spirv.h"

namespace fragmill::glsl {

// The same shader as one function without global variables, in which each value is computed once. Empty for
// a long shader: it spends its time on its own arithmetic, so nothing is gained by studying it.
std::optional<Spirv> flattened(const Spirv& spirv);

}  // namespace fragmill::glsl
