#pragma once

#include <string>
#include <string_view>

// Keeps users' text (file names, case names, compiler messages) as text wherever it is shown.
namespace fragmill {

// Control characters and invalid UTF-8 become \xNN. Line breaks and tabs stay.
std::string printable(std::string_view text);
// As printable, on one line: for names.
std::string printableLine(std::string_view text);
// For the content or a quoted attribute of XML or HTML.
std::string escapeMarkup(std::string_view text);
// One word for a POSIX shell.
std::string quoteForShell(std::string_view word);

}  // namespace fragmill
