#pragma once

#include <memory>

#include "core/gl/types.h"
#include "core/support/embedded.h"

namespace fragmill {

// Everything in shaders/, named by its path below that folder.
EmbeddedFiles shaderFiles();

inline std::string_view shaderFile(std::string_view name) {
    return contentOf(shaderFiles(), name);
}

// The first line of every shader that we assemble.
inline constexpr std::string_view kGlslVersion = "#version 300 es\n";

// A program that runs `fragment`, which lacks only its version line, once for each texel of the target.
inline std::shared_ptr<const ProgramSource> coveringProgram(std::string label, const std::string& fragment) {
    return std::make_shared<const ProgramSource>(ProgramSource{std::move(label),
                                                               std::string(shaderFile("kernel/cover.vert")),
                                                               std::string(kGlslVersion) + fragment});
}

}  // namespace fragmill
