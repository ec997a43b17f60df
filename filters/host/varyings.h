#pragma once

#include "filters/glsl/cross_compile.h"

namespace fragmill {

// For a fragment shader that comes without a vertex shader: GLSL ES that declares its inputs as outputs,
// and forwardVaryings(position, normal, color, texCoord), which fills each by its name and type.
std::string varyingForwarder(const std::vector<glsl::Variable>& inputs);

// The inputs for which there is nothing to forward.
std::vector<std::string> unknownVaryings(const std::vector<glsl::Variable>& inputs);

}  // namespace fragmill
