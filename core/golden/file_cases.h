#pragma once

#include <string>
#include <vector>

#include "core/system/files.h"

// A case for each of many files.
namespace fragmill {

// Fills {file}, {dir} and {name} in the words of a command line. The file's name stays within its word.
std::vector<std::string> wordsForFile(std::vector<std::string> words, const Path& file);

// The same for any other text.
std::string textForFile(std::string_view text, const Path& file);

// The same for a case's name, which never leads out of the suite's folder.
std::string caseNameForFile(const std::string& name, const Path& file);

// Whether a shader of some kind that fragmill compiles may have such a name.
bool hasShaderExtension(const Path& file);

// The same, but of JSON files only Shadertoy's exports count.
bool isShaderFile(const Path& file);

}  // namespace fragmill
