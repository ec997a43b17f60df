#pragma once

#include "filters/multipass/description/multipass_shader.h"

// The readers of the formats that describe passes. Each gives nothing if the file is not of its kind, and
// throws SetupError if it is a faulty one.
namespace fragmill::multipass {

std::optional<MultipassShader> readShadertoyJson(const ProgramRequest& request);
// The VS Code extension's #iChannel and #iUniform lines.
std::optional<MultipassShader> readShadertoyDirectives(const ProgramRequest& request);
std::optional<MultipassShader> readIsf(const ProgramRequest& request);
std::optional<MultipassShader> readTransition(const ProgramRequest& request);
// glslViewer's and glslCanvas's u_bufferN and u_doubleBufferN.
std::optional<MultipassShader> readViewerBuffers(const ProgramRequest& request);

// Tries each reader. The result is empty for a shader of one pass that needs no description.
std::optional<MultipassShader> readMultipassShader(const ProgramRequest& request);

// Rewrites a GLSL value, such as "vec2(1.0, 2)" or "ivec2(4)", as the text of a parameter's default. Any text
// after the value is ignored. The result is empty if the value does not suit the type.
std::optional<std::string> defaultFromGlsl(std::string_view text, const ValueType& type);

}  // namespace fragmill::multipass
