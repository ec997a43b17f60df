#pragma once

#include "core/glsl/preprocess.h"
#include "core/glsl/spirv.h"

// Compiles users' preprocessed shaders with glslang, and reports errors at the users' own lines.
namespace fragmill::glsl {

// The uniform, an int, that tells a compiled fragment shader what to do with the colour that it made.
inline constexpr std::string_view kFinishUniform = "fragmillFinish";
enum class Finish { AsItIs = 0, Unpremultiply = 1, MakeOpaque = 2 };  // as shaders know them

// Compiles a user's shader as desktop GLSL, which takes the liberties that published shaders do.
// Throws SetupError with the user's own file and line.
Spirv compileToSpirv(const Preprocessed& shader, ShaderStage stage);

// The GLSL that stands around an author's code.
struct Wrapper {
    bool isEs = false;  // and not desktop GLSL, in which precision means nothing
    // The author's names may hide built-in functions, but not from this code.
    std::string_view before;
    // This has main(). The macro AUTHORS_MAIN is the author's function, and AUTHORS_COLOR the colour that it
    // leaves.
    std::string_view after;
};

// Returns a main() for a wrapper, with which the shader does just what it does from compileToSpirv().
std::string_view plainMainOf(ShaderStage stage);

// Functions that nothing calls are kept, and OpLine instructions say where code comes from.
Spirv compileWrapped(const Preprocessed& shader, ShaderStage stage, const Wrapper& wrapper);
// Returns the place that an OpLine instruction of such a module names.
Place placeOfLine(const Instruction& line);

// Checks a complete GLSL ES fragment shader in which #line marks the user's files. Throws SetupError.
void checkAsEs(const std::string& source, const SourceFiles& files);

}  // namespace fragmill::glsl
