#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

// Works out what is left of a file when it is included again, as a C preprocessor does to spare itself the
// reading. All code here is without comments.
namespace fragmill::glsl {

using MacroNames = std::set<std::string, std::less<>>;

// Returns the words after '#', or none if the line is no directive.
std::vector<std::string_view> directiveIn(std::string_view line);

// Returns the names that the code has an #undef for.
MacroNames macrosUndefinedIn(std::string_view code);

// What can still have an effect, of a file that has been read to its end before.
struct RepeatedInclude {
    std::string code;  // Its lines keep their numbers.
    bool hasOnlyIncludes = true;
    std::vector<std::string> includes;  // the names between their quotes or angle brackets
};

// Leaves out each outermost block of the form "#ifndef X, #define X, ..., #endif" that has no #else, unless X
// is among `undefined`.
RepeatedInclude withoutGuardedBlocks(std::string_view code, const MacroNames& undefined);

}  // namespace fragmill::glsl
