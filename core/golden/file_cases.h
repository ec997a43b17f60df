#pragma once

#include <functional>
#include <string>

#include "core/system/files.h"

// A case for each of many files.
namespace fragmill {

// Fills {file}, {dir} and {name} in the words of a command line. The file's name stays within its word.
std::vector<std::string> wordsForFile(std::vector<std::string> words, const Path& file);

// The same for any other text.
std::string textForFile(std::string_view text, const Path& file);

// The same for a case's name, which never leads out of the suite's folder.
std::string caseNameForFile(const std::string& name, const Path& file);

inline constexpr std::string_view kInputOfFilters = "test-picture.png";

// The text of a suite, to be kept at `suite`, that renders each shader below `shaders`, or applies it to
// kInputOfFilters if it is a filter. Throws SetupError if there is none.
std::string suiteFor(const Path& shaders, const Path& suite,
                     const std::function<bool(const Path&)>& isFilter);

}  // namespace fragmill
