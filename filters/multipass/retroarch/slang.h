#pragma once

#include "core/glsl/tokens.h"

// Rewrites preprocessed slang, which is Vulkan's GLSL, as the OpenGL GLSL that the compiler takes.
namespace fragmill::multipass::retroarch {

// The names by which the rewritten vertex shader takes its attributes, whatever its author called them.
inline constexpr std::string_view kSlangPosition = "Position";
inline constexpr std::string_view kSlangTexCoord = "TexCoord";

// In both stages, the members of uniform blocks that the code reads become uniforms of the same names.
// Vulkan links stages by location and OpenGL by name, so inputs take the names of what feeds them.
void lowerVertexStage(glsl::Tokens& tokens);
// `vertex` is that stage as it was before its own rewriting.
void lowerFragmentStage(glsl::Tokens& tokens, glsl::Tokens vertex);

}  // namespace fragmill::multipass::retroarch
