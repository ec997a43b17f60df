#include "core/glsl/declarations.h"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/core.h>

#include "core/glsl/value_type.h"

namespace fragmill::glsl {
namespace {

// For each token, whether its innermost braces hold statements, as opposed to members or nothing.
std::vector<bool> tokensInCode(const Tokens& tokens) {
    std::vector<bool> open{false};
    std::vector<bool> inCode;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        inCode.push_back(open.back());
        if (tokens[i] == "{") {
            open.push_back(i >= 2 && (tokens[i - 1] == ")" || (open.back() && tokens[i - 2] != "struct")));
        }
        if (tokens[i] == "}" && open.size() > 1) open.pop_back();
    }
    return inCode;
}

int bracketsOpenedBy(const Token& token) {
    if (token == "(" || token == "[" || token == "{") return 1;
    return token == ")" || token == "]" || token == "}" ? -1 : 0;
}

// Among declarations, as at the top level or in a struct, a name may also follow a comma, the brackets of an
// array's type, or a struct's body.
bool isDeclarator(const Tokens& tokens, std::size_t index) {
    if (isBeingDeclared(tokens, index)) return true;
    if (index == 0 || index + 1 == tokens.size() || !tokens[index].isWord()) return false;
    const Token& before = tokens[index - 1];
    const Token& after = tokens[index + 1];
    if (before == "}") return after == ";" || after == "," || after == "=";
    return before == "," || before == "]";
}

bool opensStruct(const Tokens& tokens, std::size_t index) {
    return tokens[index] == "{" &&
           ((index >= 1 && tokens[index - 1] == "struct") || (index >= 2 && tokens[index - 2] == "struct"));
}

}  // namespace

bool isCalled(const Tokens& tokens, std::size_t index) {
    return index + 1 < tokens.size() && tokens[index + 1] == "(";
}

// "vec4 name" declares; "flat in", "in vec4" and "return name" do not.
bool isBeingDeclared(const Tokens& tokens, std::size_t index) {
    if (index == 0 || index + 1 == tokens.size() || !tokens[index].isWord() || tokens[index + 1].isWord()) {
        return false;
    }
    const Token& before = tokens[index - 1];
    constexpr std::array kNotTypes{"return",  "else",  "case",    "do",      "const",     "in",
                                   "out",     "inout", "uniform", "varying", "attribute", "highp",
                                   "mediump", "lowp",  "flat",    "smooth",  "precision"};
    return before.isWord() && std::find(kNotTypes.begin(), kNotTypes.end(), before.text) == kNotTypes.end();
}

bool declaresGlobally(const Tokens& tokens, std::string_view name) {
    bool declares = false;
    forEachGlobalToken(tokens, [&](std::size_t i) {
        declares = declares ||
                   (tokens[i] == name && (isBeingDeclared(tokens, i) || (i > 0 && tokens[i - 1] == ",")));
    });
    return declares;
}

std::vector<std::string> returnTypesOf(const Tokens& tokens, std::string_view function) {
    std::vector<std::string> types;
    forEachGlobalToken(tokens, [&](std::size_t i) {
        if (tokens[i] == function && isBeingDeclared(tokens, i) && isCalled(tokens, i))
            types.push_back(tokens[i - 1].text);
    });
    return types;
}

Tokens withGlobalsPrefixed(Tokens tokens, std::string_view prefix) {
    std::set<std::string> globals;
    forEachGlobalToken(tokens, [&](std::size_t i) {
        if (isDeclarator(tokens, i)) globals.insert(tokens[i].text);
    });
    bool isInStruct = false;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        if (opensStruct(tokens, i)) isInStruct = true;
        if (tokens[i] == "}") isInStruct = false;
        const bool isMember = (i > 0 && tokens[i - 1] == ".") || (isInStruct && isDeclarator(tokens, i));
        if (!isMember && globals.contains(tokens[i].text)) tokens[i].text.insert(0, prefix);
    }
    return tokens;
}

Tokens withZeroedLocals(const Tokens& tokens, std::string_view zero) {
    const std::vector<bool> inCode = tokensInCode(tokens);
    Tokens result;
    std::string type;  // of the declaration that we are in
    int nesting = 0;   // of brackets, since it began
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        result.push_back(tokens[i]);
        nesting += bracketsOpenedBy(tokens[i]);
        if (tokens[i] == ";" || nesting < 0) type.clear();
        if (inCode[i] && isBeingDeclared(tokens, i) && !isCalled(tokens, i)) {
            const auto declared = ValueType::parse(tokens[i - 1].text);
            type = declared && declared->isNumeric() ? tokens[i - 1].text : "";
            nesting = 0;
        }
        const bool isName = !type.empty() && nesting == 0 && tokens[i].isWord() &&
                            (tokens[i - 1] == type || tokens[i - 1] == ",");
        const bool lacksValue = i + 1 < tokens.size() && (tokens[i + 1] == ";" || tokens[i + 1] == ",");
        if (isName && lacksValue) result.push_back({fmt::format("= {}({})", type, zero), tokens[i].place});
    }
    return result;
}

}  // namespace fragmill::glsl
