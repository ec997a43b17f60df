#pragma once

#include "core/shader_check/validate.h"

// What browsers ask of a shader beyond the specification of GLSL ES, or in place of it.
namespace fragmill::shader_check {

bool isWebGlExtension(std::string_view name, Target target, glsl::Version version);

// Respells two forms that browsers accept in GLSL ES 1.00 and glslang does not: ++i as a loop's step, and a
// parameter such as "vec3[9] colors".
glsl::Tokens inFormsThatGlslangAccepts(glsl::Tokens tokens);

// Returns the refusals that glslang would not make. In GLSL ES 1.00 those include the global initialisers,
// which glslang must be told to accept.
std::vector<glsl::PlacedMessage> refusalsOfWebGl(const HostedShader& shader, Target target);

}  // namespace fragmill::shader_check
