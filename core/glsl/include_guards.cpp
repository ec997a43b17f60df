#include "core/glsl/include_guards.h"

#include <algorithm>
#include <optional>
#include <span>

#include "core/support/text.h"

namespace fragmill::glsl {
namespace {

using Lines = std::span<const std::string_view>;

std::string_view directiveNameIn(std::string_view line) {
    const std::vector<std::string_view> words = directiveIn(line);
    if (words.empty()) return {};
    return {words.front().begin(), std::ranges::find_if_not(words.front(), isWordCharacter)};
}

bool isBlankLine(std::string_view line) {
    return trim(line).empty();
}

// The lines start with an #if of any kind.
struct Conditional {
    std::size_t length = 0;  // in lines, with the #endif
    bool hasOneBranch = true;
};

Conditional conditionalAt(Lines lines) {
    Conditional conditional;
    int depth = 0;
    for (const std::string_view line : lines) {
        const std::string_view name = directiveNameIn(line);
        ++conditional.length;
        if (name.starts_with("if")) ++depth;
        if (depth == 1 && name.starts_with("el")) conditional.hasOneBranch = false;
        if (name == "endif" && --depth == 0) break;
    }
    return conditional;
}

// Returns the macros of "#ifndef X" or of "#if !defined(X) && !defined(Y)", and none for any other line.
MacroNames macrosRequiredAbsentBy(std::string_view line) {
    const std::string spaced = replaceAll(replaceAll(std::string(line), "(", " "), ")", " ");
    const std::vector<std::string_view> words = directiveIn(spaced);
    if (words.size() == 2 && words[0] == "ifndef") return {std::string(words[1])};
    constexpr std::size_t kWordsPerTest = 3;
    if (words.size() % kWordsPerTest != 0) return {};
    MacroNames macros;
    for (std::size_t i = 0; i < words.size(); i += kWordsPerTest) {
        if (words[i] != (i == 0 ? "if" : "&&") || words[i + 1] != "!defined") return {};
        macros.emplace(words[i + 2]);
    }
    return macros;
}

// Whether the block's condition is false for good once the block has been passed.
bool isGuarded(Lines block, const MacroNames& undefined) {
    const MacroNames macros = macrosRequiredAbsentBy(block.front());
    const auto second = std::ranges::find_if_not(block.subspan(1), isBlankLine);
    const auto isUndefined = [&](const std::string& macro) { return undefined.contains(macro); };
    if (second == block.end() || std::ranges::any_of(macros, isUndefined)) return false;
    const std::vector<std::string_view> words = directiveIn(*second);
    return words.size() >= 2 && words[0] == "define" &&
           macros.contains(words[1].substr(0, words[1].find('(')));
}

std::optional<std::string> fileIncludedBy(std::string_view line) {
    const std::size_t open = line.find_first_of("\"<");
    const std::size_t close = line.find_last_of("\">");
    if (directiveNameIn(line) != "include" || open == std::string_view::npos || close <= open ||
        close == std::string_view::npos)
        return std::nullopt;
    return std::string(line.substr(open + 1, close - open - 1));
}

}  // namespace

std::vector<std::string_view> directiveIn(std::string_view line) {
    line = trim(line);
    return line.starts_with('#') ? splitAtSpaces(line.substr(1)) : std::vector<std::string_view>{};
}

MacroNames macrosUndefinedIn(std::string_view code) {
    MacroNames names;
    for (const std::string_view line : split(code, '\n')) {
        const std::vector<std::string_view> words = directiveIn(line);
        if (words.size() >= 2 && words[0] == "undef") names.emplace(words[1]);
    }
    return names;
}

RepeatedInclude withoutGuardedBlocks(std::string_view code, const MacroNames& undefined) {
    const std::vector<std::string_view> lines = split(code, '\n');
    RepeatedInclude repeated;
    for (Lines rest = lines; !rest.empty();) {
        const bool isConditional = directiveNameIn(rest.front()).starts_with("if");
        const Conditional part = isConditional ? conditionalAt(rest) : Conditional{.length = 1};
        const Lines block = rest.first(part.length);
        rest = rest.subspan(part.length);
        if (isConditional && part.hasOneBranch && isGuarded(block, undefined)) {
            repeated.code.append(block.size(), '\n');
            continue;
        }
        for (const std::string_view line : block) repeated.code.append(line) += '\n';
        if (std::optional<std::string> name = fileIncludedBy(block.front())) {
            repeated.includes.push_back(std::move(*name));
        } else if (!isBlankLine(block.front())) {
            repeated.hasOnlyIncludes = false;
        }
    }
    return repeated;
}

}  // namespace fragmill::glsl
