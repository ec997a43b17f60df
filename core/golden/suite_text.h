#pragma once

#include <string>
#include <vector>

#include "core/system/files.h"

// Writes the TOML of a new suite.
namespace fragmill {

// All paths are relative to the suite's folder.
struct NewSuite {
    struct Case {
        Path shader;
        std::vector<std::string> words;
        std::vector<std::string> unsetUniforms;
    };
    // A file or a folder that is no case.
    struct Exception {
        Path path;
        bool isFolder = false;
        std::string reason;
    };

    Path shaders;  // the folder, whose other shader files become cases by themselves
    std::vector<Path> preludes;
    std::vector<Case> cases;
    std::vector<Exception> exceptions;

    [[nodiscard]] std::string text() const;
};

// TOML holds only valid UTF-8.
bool canBeNamedInSuite(const Path& path);

}  // namespace fragmill
