#pragma once

#include <functional>

#include "core/glsl/preprocess.h"
#include "core/system/run_context.h"
#include "filters/host/dialect.h"

// Adds to a user's shader the declarations, functions and main() that its host would.
namespace fragmill {

// What a program is to be compiled from.
struct ProgramRequest {
    RunContext run;
    glsl::SourceFile fragment;
    std::optional<glsl::SourceFile> vertex;
    const Dialect* dialect = nullptr;  // by default, detected
    glsl::Environment environment;
    bool isDrawn = true;  // If not, nothing is said of how it would be drawn.

    // The rest is for the passes of a multipass shader.
    // If this is set, it gives each stage's preprocessed code, and the two files above give only their names.
    std::function<glsl::Preprocessed(glsl::ShaderStage, const glsl::Environment&)> preprocess;
    std::optional<glsl::SourceFile> common;
    std::string declarations;                     // GLSL that the host writes from the description
    std::map<std::string, TextureKind> samplers;  // that the host declares, if not as the dialect does
    std::string_view mainFile;                    // instead of the dialect's

    // What a target's compiler is to judge in this request's place, if this has code that no host would add.
    std::shared_ptr<const ProgramRequest> forTargets;
};

// Returns one stage, preprocessed, with what its host writes around it. Throws SetupError.
glsl::Preprocessed withHostCode(const ProgramRequest& request, const Dialect& dialect,
                                glsl::ShaderStage stage);

}  // namespace fragmill
