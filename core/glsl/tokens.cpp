#include "core/glsl/tokens.h"

#include <algorithm>

#include <fmt/core.h>

#include "core/support/text.h"

namespace fragmill::glsl {
namespace {

// A number may split at its point or sign; render() joins the pieces again.
void tokenizeLine(std::string_view line, Place place, Tokens& tokens) {
    bool followsSpace = true;
    while (!line.empty()) {
        const auto wordLength = static_cast<std::size_t>(
            std::find_if_not(line.begin(), line.end(), isWordCharacter) - line.begin());
        const std::string_view text = line.substr(0, std::max<std::size_t>(wordLength, 1));
        if (!isSpace(text.front())) tokens.push_back({std::string(text), place, followsSpace});
        followsSpace = isSpace(text.front());
        line.remove_prefix(text.size());
    }
}

// #line 12 "3"
Place placeAfter(std::string_view directive, Place current) {
    const std::string unquoted = replaceAll(std::string(directive), "\"", " ");
    const auto words = splitAtSpaces(unquoted);
    const auto numberAt = [&](std::size_t index, int otherwise) {
        return static_cast<int>(index < words.size() ? parseInteger(words[index]).value_or(otherwise)
                                                     : otherwise);
    };
    return {numberAt(2, current.file), numberAt(1, current.line)};
}

}  // namespace

bool Token::isWord() const {
    return !text.empty() && isWordCharacter(text.front()) && !isDigit(text.front());
}

Tokens tokenize(std::string_view text, Place start) {
    Tokens tokens;
    for (Place place = start; !text.empty();) {
        const std::string_view line = trim(takeUntil(text, '\n'));
        if (!line.starts_with('#')) tokenizeLine(line, place, tokens);
        ++place.line;
        if (line.starts_with("#line ")) place = placeAfter(line, place);
    }
    return tokens;
}

std::string render(const Tokens& tokens) {
    std::string text;
    Place place{-1, 0};
    for (const Token& token : tokens) {
        if (token.place != place) {
            const bool isNextLine = token.place == Place{place.file, place.line + 1};
            text += isNextLine ? "\n" : fmt::format("\n#line {} {}\n", token.place.line, token.place.file);
            place = token.place;
        } else if (token.followsSpace) {
            text += ' ';
        }
        text += token.text;
    }
    return text + "\n#line 1 0\n";
}

std::string withoutComments(std::string_view text) {
    std::string code;
    bool inDirective = false;
    while (!text.empty()) {
        if (text.starts_with("//")) {
            text.remove_prefix(std::min(text.find('\n'), text.size()));
        } else if (text.starts_with("/*")) {
            const std::size_t end = text.find("*/", 2);
            const std::string_view comment = text.substr(0, end == std::string_view::npos ? end : end + 2);
            code += ' ';
            for (auto lines = std::count(comment.begin(), comment.end(), '\n'); lines > 0; --lines) {
                code += inDirective ? "\\\n" : "\n";
            }
            text.remove_prefix(comment.size());
        } else {
            if (text.front() == '#') inDirective = true;
            if (text.front() == '\n' && !code.ends_with('\\')) inDirective = false;
            code += text.front();
            text.remove_prefix(1);
        }
    }
    return code;
}

}  // namespace fragmill::glsl
