#pragma once

#include "core/glsl/spirv.h"

// llvmpipe compiles a division by a constant zero to whatever its registers hold, so that the picture depends
// on what was drawn before.
namespace fragmill::glsl {

// Gives such divisions the results that they have at run time: x / 0.0 is an infinity or a NaN, and
// smoothstep() with equal edges is a step. It follows values through variables, but not past a branch or a
// call.
Spirv withZeroDivisorsRemoved(const Spirv& spirv);

}  // namespace fragmill::glsl
