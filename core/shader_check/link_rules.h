#pragma once

#include "core/shader_check/validate.h"

// What the linker of OpenGL ES or WebGL refuses in two stages that each compile.
namespace fragmill::shader_check {

// The places are in the fragment shader.
std::vector<glsl::PlacedMessage> linkRefusalsOf(const HostedShader& vertex, const HostedShader& fragment);

}  // namespace fragmill::shader_check
