#pragma once

#include "filters/glsl/cross_compile.h"

namespace fragmill {

inline constexpr std::string_view kPixelKernelFunction = "hostPixel";

// A flattened fragment shader as the source of a kernel, which is only right where its reach is OwnTexel.
// Empty for a shader that needs a fragment to itself, or that would gain nothing by sharing one.
std::optional<std::string> pixelKernelSource(const glsl::Spirv& flat, const glsl::Variable& inputSampler);

}  // namespace fragmill
