#pragma once

#include "core/glsl/tokens.h"

// Finds declarations in preprocessed GLSL, by the tokens around them.
namespace fragmill::glsl {

// Calls action(index) for each token outside all braces and parentheses.
template <typename Action>
void forEachGlobalToken(const Tokens& tokens, Action action) {
    int depth = 0;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        if (tokens[i] == "{" || tokens[i] == "(") ++depth;
        if (depth == 0) action(i);
        if (tokens[i] == "}" || tokens[i] == ")") --depth;
    }
}

// Whether a parenthesis follows the token, as in a call or a declaration of a function.
bool isCalled(const Tokens& tokens, std::size_t index);
// Whether the token is a name that follows its type.
bool isBeingDeclared(const Tokens& tokens, std::size_t index);

// Whether the code declares this name outside any function or struct.
bool declaresGlobally(const Tokens& tokens, std::string_view name);

// Returns the return type of each overload of a function, as often as the code declares it.
std::vector<std::string> returnTypesOf(const Tokens& tokens, std::string_view function);

// Puts `prefix` before every name that the code declares outside any function or struct, wherever that name
// stands but as a member. Two pieces of code with different prefixes can then share a shader.
Tokens withGlobalsPrefixed(Tokens tokens, std::string_view prefix);

// WebGL zeroes a local each time its declaration runs, and code golf relies on that in loops. SPIR-V has
// no declarations, only variables of the whole function, so the zeros are written into the code. `zero` is a
// scalar.
Tokens withZeroedLocals(const Tokens& tokens, std::string_view zero = "0");

}  // namespace fragmill::glsl
