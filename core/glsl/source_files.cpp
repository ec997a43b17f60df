#include "core/glsl/source_files.h"

#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/text.h"
#include "core/system/input_file.h"

namespace fragmill::glsl {

SourceFile SourceFile::load(const Path& path, const RunContext& run) {
    return {path, orAbortRun([&] { return readTextFile(path, limits::kShaderBytes, run); })};
}

std::string SourceFile::name() const {
    return part.empty() ? nameOf(path) : fmt::format("{} ({})", nameOf(path), part);
}

std::string_view SourceFile::line(int number) const {
    std::string_view rest = text;
    for (int passed = 1; passed < number && !rest.empty(); ++passed) takeUntil(rest, '\n');
    return takeUntil(rest, '\n');
}

std::string SourceFile::shownLine(int number) const {
    constexpr std::size_t kLongestShown = 200;
    return std::string(line(number).substr(0, kLongestShown));
}

}  // namespace fragmill::glsl
