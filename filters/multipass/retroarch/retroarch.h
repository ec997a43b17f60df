#pragma once

#include "filters/multipass/description/multipass_shader.h"

// The reader of RetroArch's presets (.glslp and .slangp) and of its lone shaders (.glsl and .slang).
namespace fragmill::multipass {

// Gives nothing for a file of another kind, and throws SetupError for a faulty one.
std::optional<MultipassShader> readRetroArch(const ProgramRequest& request);

}  // namespace fragmill::multipass
