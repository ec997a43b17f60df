#include "filters/multipass/mpv/blocks.h"

#include <algorithm>

#include "core/support/suggest.h"
#include "core/support/text.h"
#include "filters/multipass/mpv/limits.h"

namespace fragmill::multipass::mpv {

const Directive* Block::find(std::string_view name) const {
    const auto found = std::find_if(directives.rbegin(), directives.rend(),
                                    [&](const Directive& directive) { return directive.name == name; });
    return found != directives.rend() ? &*found : nullptr;
}

const Directive& Block::require(std::string_view name) const {
    if (const Directive* directive = find(name)) return *directive;
    throw SetupError("{}: this block has no //!{} line", directives.front().place, name);
}

void Block::allowOnly(std::string_view names) const {
    for (const Directive& directive : directives) {
        if (isAmongWords(directive.name, names)) continue;
        const std::vector<std::string_view> known = splitAtSpaces(names);
        throw SetupError("{}: {}", directive.place,
                         unknownName("directive", directive.name, {known.begin(), known.end()}));
    }
}

std::vector<Block> blocksOf(const glsl::SourceFile& file) {
    constexpr std::string_view kMark = "//!";
    std::vector<Block> blocks;
    bool followsDirective = false;
    int number = 0;
    for (const std::string_view whole : split(file.text, '\n')) {
        ++number;
        std::string_view line = trim(whole);
        if (!line.starts_with(kMark)) {
            if (followsDirective) blocks.back().body = whole;
            if (!blocks.empty())
                blocks.back().body = {blocks.back().body.data(), whole.data() + whole.size()};
            followsDirective = false;
            continue;
        }
        if (!followsDirective) blocks.emplace_back();
        followsDirective = true;
        Block& block = blocks.back();
        line.remove_prefix(kMark.size());
        const std::string_view name(line.begin(), std::ranges::find_if(line, isSpace));
        block.directives.push_back(
            {name, trim(line.substr(name.size())), fmt::format("{}:{}", file.name(), number)});
        block.firstLine = number + 1;
        if (blocks.size() > limits::kHookBlocks || block.directives.size() > limits::kHookDirectives) {
            block.directives.back().fail("this is beyond the limit of {} blocks, or of {} such lines in one",
                                         limits::kHookBlocks, limits::kHookDirectives);
        }
    }
    return blocks;
}

std::string identifierIn(const Directive& directive) {
    const std::string_view name = directive.argument;
    if (name.empty() || isDigit(name.front()) || !std::ranges::all_of(name, isWordCharacter))
        directive.fail("'{}' is not a name for GLSL", name);
    return std::string(name);
}

}  // namespace fragmill::multipass::mpv
