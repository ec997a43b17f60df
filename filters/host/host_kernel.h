#pragma once

#include "core/glsl/cross_compile.h"
#include "filters/host/dialect.h"

namespace fragmill {

inline constexpr std::string_view kHostKernelFunction = "hostShader";

struct HostConventions {
    AlphaConvention alpha;
    Layout inputRows;
    Layout windowRows;
    Uniform finish;
};

// A fragment shader from glsl::withOffsetsAsCoordinates() as the source of a kernel. Empty for a shader that
// needs a fragment to itself, or that would gain nothing by sharing one.
std::optional<std::string> hostKernelSource(const glsl::Spirv& shader, const glsl::Variable& inputSampler,
                                            const HostConventions& host);

}  // namespace fragmill
