#pragma once

#include <string>
#include <string_view>
#include <vector>

// Reads and writes the command line of a suite's case.
namespace fragmill {

// Splits at spaces outside quotes, as a shell would, but expands nothing. A backslash escapes only a
// space, a quote or itself, so a step's \: needs no doubling.
std::vector<std::string> splitCommandLine(std::string_view line);

// Returns a line that splits into these words.
std::string joinCommandLine(std::vector<std::string> words);

}  // namespace fragmill
