#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/support/geometry.h"

namespace fragmill::life {

// Bit N is set if N living neighbours make a cell be born, or survive.
struct Rule {
    std::uint16_t birth = 1 << 3;
    std::uint16_t survival = 1 << 2 | 1 << 3;

    [[nodiscard]] bool fillsEmptySpace() const { return (birth & 1) != 0; }
    bool operator==(const Rule&) const = default;
};

enum class Edges { Torus, Dead, Grow };

struct Bounds {
    Edges edges = Edges::Torus;  // never Grow
    Size size;

    bool operator==(const Bounds&) const = default;
};

// "B3/S23:T30,20"
struct RuleSpec {
    Rule rule;
    std::optional<Bounds> bounds;
};

// Both throw an Error that names any kind of rule or grid that we do not run.
RuleSpec parseRuleSpec(std::string_view text);
// Only what follows the colon, if there is one.
std::optional<Bounds> parseBounds(std::string_view ruleSpec);

std::string toString(const RuleSpec& spec);

// Throws if a board would be larger than the limit.
void checkBoardSize(std::int64_t width, std::int64_t height);

}  // namespace fragmill::life
