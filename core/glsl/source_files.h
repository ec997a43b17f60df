#pragma once

#include "core/glsl/tokens.h"
#include "core/system/files.h"
#include "core/system/run_context.h"

// The files that a shader is made of.
namespace fragmill::glsl {

struct SourceFile {
    Path path;
    std::string text;
    std::string part;  // of a file that holds several shaders, or is compiled in several ways: "Buffer A"

    bool isExcerpt = false;  // the text is a string in that file, so its lines are not the file's

    // Returns the name as messages show it.
    [[nodiscard]] std::string name() const;
    // Lines count from 1.
    [[nodiscard]] std::string_view line(int number) const;
    // The same, cut to a length that suits a message.
    [[nodiscard]] std::string shownLine(int number) const;

    static SourceFile load(const Path& path, const RunContext& run);
};

// The files of one shader: the user's first, then what it includes. Place::file 1 is the first.
using SourceFiles = std::vector<SourceFile>;

}  // namespace fragmill::glsl
