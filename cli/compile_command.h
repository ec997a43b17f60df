#pragma once

#include "cli/flag.h"
#include "core/glsl/preprocess.h"

// What the compile command shares with the cases that run it.
namespace fragmill::cli {

// The flags that decide what is compiled, and how.
struct CompileFlags {
    std::vector<std::string> files;
    glsl::Environment environment;

    Flags flags();
};

}  // namespace fragmill::cli
