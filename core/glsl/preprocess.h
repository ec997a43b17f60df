#pragma once

#include <functional>

#include "core/glsl/diagnostics.h"
#include "core/glsl/shader_stage.h"
#include "core/glsl/source_files.h"
#include "core/glsl/spirv.h"
#include "core/support/assignment.h"
#include "core/system/run_context.h"

// Expands the macros and includes of a user's shader, within limits, as the shader's own host would.
namespace fragmill::glsl {

struct Preprocessed;

// Takes the place of compileToSpirv().
using Compiler = std::function<Spirv(const Preprocessed&, ShaderStage)>;

// What the user sets for all of their shaders.
struct Environment {
    std::vector<Assignment> defines;
    std::vector<Path> includeFolders;  // searched after the including file's own
    std::vector<Path> preludes;        // read before each shader, in order
    Compiler compiler;                 // set only to have mutants drawn

    // These are for judging a shader as another platform would. The version takes the place of the assumed
    // one, and if it is of GLSL ES, the preprocessor keeps to that language's stricter rules.
    std::optional<Version> strictVersion;
    std::vector<std::string> undefines;
};

struct Preprocessed {
    SourceFiles files;
    Tokens tokens;
    Diagnostics errors;  // even if there are any, `files` has what was read

    void throwIfFailed() const {
        if (!errors.empty()) throw CompileError(errors);
    }
};

// Reads the #version line. The result is empty if there is none.
std::optional<Version> declaredVersion(const SourceFile& file);

// Expands macros and #include as a compiler of the declared version would, or else of `assumed`. The preludes
// and then `common` are read first, as if the file began with them. A prelude may declare the version.
Preprocessed preprocess(const SourceFile& file, Version assumed, const Environment& environment,
                        const RunContext& run, const std::optional<SourceFile>& common = {});

}  // namespace fragmill::glsl
