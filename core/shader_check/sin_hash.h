#pragma once

#include "core/shader_check/module.h"

// Finds hashes such as fract(sin(x) * 43758.5), which keep only the bits of sin() on which GPUs disagree.
namespace fragmill::shader_check {

// Returns the place of each such fract() in a function that the shader calls.
std::vector<glsl::Place> findSinHashes(const Module& module);

}  // namespace fragmill::shader_check
