#pragma once

#include "core/glsl/source_files.h"
#include "core/glsl/stage.h"
#include "core/support/assignment.h"

namespace fragmill::glsl {

struct Preprocessed {
    SourceFiles files;
    Tokens tokens;
    std::string errors;  // even if there are any, `files` has what was read
};

// From the #version line, if there is one.
std::optional<Version> declaredVersion(const SourceFile& file);

// Expands macros and #include as a compiler of the declared version would, or else of `assumed`.
Preprocessed preprocess(const SourceFile& file, Version assumed, const std::vector<Assignment>& defines);

}  // namespace fragmill::glsl
