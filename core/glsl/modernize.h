#pragma once

#include "core/glsl/shader_stage.h"
#include "core/glsl/tokens.h"

// Respells preprocessed GLSL of any age so that it is valid in the superset. Only names and qualifiers
// change; what the code means is left to the compiler.
namespace fragmill::glsl {

// Changes that mend some valid shaders but would break others, and so are made only after a failure.
struct Workarounds {
    // This moves the author's functions out of the way of built-ins that the shader's version lacked.
    bool renamesOwnFunctions = false;
    // This is for initialisers that drivers fold and glslang does not, such as inverse().
    bool dropsGlobalConst = false;
};

// A fragment shader's output becomes a plain variable, and its main() an ordinary function, so that a
// wrapper can call the one and finish the other.
inline constexpr std::string_view kAuthorsMain = "author_main";

struct Modernized {
    Tokens tokens;
    std::string color;  // a vec4 expression for what a fragment shader wrote
};

Modernized modernize(Tokens tokens, ShaderStage stage, Workarounds workarounds);

// Returns a name that the author's own cannot clash with. Messages and reflection show it as `name`.
std::string hiddenName(std::string_view name);

// Turns the names that modernize() made, in any text, back into the author's.
std::string withAuthorsNames(const std::string& text);

}  // namespace fragmill::glsl
