#include "filters/life/rule.h"

#include <algorithm>

#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::life {
namespace {

std::uint16_t takeCounts(std::string_view& text) {
    unsigned counts = 0;
    for (; !text.empty() && text.front() >= '0' && text.front() <= '8'; text.remove_prefix(1)) {
        counts |= 1U << (text.front() - '0');
    }
    return static_cast<std::uint16_t>(counts);
}

bool take(std::string_view& text, char expected) {
    if (!text.starts_with(expected)) return false;
    text.remove_prefix(1);
    return true;
}

// B3/S23, B3S23, S23/B3, B3 alone, and 23/3 with survival first.
std::optional<Rule> parseCounts(std::string_view text) {
    Rule rule{0, 0};
    if (text.starts_with('b') || text.starts_with('s')) {
        const bool birthFirst = text.starts_with('b');
        text.remove_prefix(1);
        (birthFirst ? rule.birth : rule.survival) = takeCounts(text);
        const bool slashed = take(text, '/');
        if (take(text, birthFirst ? 's' : 'b') || slashed) {
            (birthFirst ? rule.survival : rule.birth) = takeCounts(text);
        }
    } else {
        rule.survival = takeCounts(text);
        if (!take(text, '/')) return std::nullopt;
        rule.birth = takeCounts(text);
    }
    return text.empty() ? std::optional(rule) : std::nullopt;
}

std::string_view kindOfUnsupported(std::string_view rule) {
    const auto consistsOf = [&](std::string_view allowed) {
        return rule.find_first_not_of(allowed) == std::string_view::npos;
    };
    const bool letterThenDigit = rule.size() > 1 && isDigit(rule[1]);
    if (rule.starts_with("map")) return "a MAP rule";
    if (rule.starts_with('w') && letterThenDigit) return "a one-dimensional Wolfram rule";
    if (rule.starts_with('r') && letterThenDigit) return "a Larger than Life rule";
    if (rule.ends_with('v') && consistsOf("bs/012345678v")) return "a rule on the von Neumann neighbourhood";
    if (rule.ends_with('h') && consistsOf("bs/012345678h")) return "a rule on the hexagonal neighbourhood";
    if (std::count(rule.begin(), rule.end(), '/') == 2) {
        return "a Generations rule, with more than two states";
    }
    if (consistsOf("bs/0123456789")) return "not a valid rule: neighbour counts go from 0 to 8";
    if (consistsOf("bs/_012345678-cekainyqjrtwz") &&
        rule.find_first_of("012345678") != std::string_view::npos) {
        return "a non-totalistic rule";
    }
    return "a named rule, which needs Golly's rule tables";
}

std::string_view kindOfUnsupportedGrid(std::string_view grid) {
    if (grid.starts_with('k')) return "a Klein bottle";
    if (grid.starts_with('c')) return "a cross-surface";
    if (grid.starts_with('s')) return "a sphere";
    if (grid.starts_with('t') && grid.find_first_of("+-") != std::string_view::npos) return "a shifted torus";
    return "not a grid that Golly defines";
}

std::string digitsOf(std::uint16_t counts) {
    std::string digits;
    for (char count = 0; count <= 8; ++count) {
        if ((counts >> count & 1) != 0) digits += static_cast<char>('0' + count);
    }
    return digits;
}

}  // namespace

std::optional<Bounds> parseBounds(std::string_view ruleSpec) {
    takeUntil(ruleSpec, ':');
    const std::string grid = toLower(trim(ruleSpec));
    if (grid.empty()) return std::nullopt;
    const auto refuse = [&](std::string_view kind) {
        return Error(
            "the grid ':{}' is {}; fragmill runs a torus (:T30,20), a plane with dead edges (:P30,20) and "
            "the infinite plane",
            trim(ruleSpec), kind);
    };
    const auto sides = split(std::string_view(grid).substr(1), ',');
    const auto width = parseInteger(sides.front());
    const auto height = parseInteger(sides.back());
    const bool isPlain = (grid[0] == 't' || grid[0] == 'p') && grid.find_first_of("+-") == std::string::npos;
    if (!isPlain || sides.size() > 2 || !width || !height) throw refuse(kindOfUnsupportedGrid(grid));
    if (*width == 0 && *height == 0) return std::nullopt;
    if (*width == 0 || *height == 0) {
        throw refuse(grid[0] == 't' ? "a tube, infinite one way" : "a strip, infinite one way");
    }
    checkBoardSize(*width, *height);
    return Bounds{grid[0] == 't' ? Edges::Torus : Edges::Dead,
                  {static_cast<int>(*width), static_cast<int>(*height)}};
}

RuleSpec parseRuleSpec(std::string_view text) {
    const std::string_view written = trim(text.substr(0, text.find(':')));
    const std::string name = replaceAll(toLower(written), " ", "");
    const auto rule = name == "life" || name.empty() ? Rule{} : parseCounts(name);
    if (!rule) {
        throw Error(
            "the rule '{}' is {}; fragmill runs two-state rules such as B3/S23 on the Moore neighbourhood",
            written, kindOfUnsupported(name));
    }
    return {*rule, parseBounds(text)};
}

std::string toString(const RuleSpec& spec) {
    std::string rule = fmt::format("B{}/S{}", digitsOf(spec.rule.birth), digitsOf(spec.rule.survival));
    if (!spec.bounds) return rule;
    return fmt::format("{}:{}{},{}", rule, spec.bounds->edges == Edges::Torus ? 'T' : 'P',
                       spec.bounds->size.width, spec.bounds->size.height);
}

void checkBoardSize(std::int64_t width, std::int64_t height) {
    if (std::max(width, height) > limits::kBoardSide) {
        throw Error(
            "a board of {}x{} cells is beyond the limit of {} a side; Golly's HashLife suits patterns this "
            "large",
            width, height, limits::kBoardSide);
    }
}

}  // namespace fragmill::life
