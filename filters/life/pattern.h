#pragma once

#include "core/support/bytes.h"
#include "filters/life/cell_grid.h"
#include "filters/life/rule.h"

namespace fragmill::life {

// On Golly's plane, where y grows downward.
struct Position {
    std::int64_t x = 0;
    std::int64_t y = 0;

    Position operator+(Position other) const { return {x + other.x, y + other.y}; }
    Position operator-(Position other) const { return {x - other.x, y - other.y}; }
    bool operator==(const Position&) const = default;
};

// What a pattern file says.
struct Pattern {
    CellGrid cells;                  // cut to the living ones
    Position offset;                 // of `cells`, from where the file starts counting
    std::optional<Position> origin;  // where that is, if the file says
    Size declaredSize;               // which may be wrong, or zero
    RuleSpec spec;
    std::int64_t generation = 0;
};

// Reads RLE, .cells, Life 1.05 or Life 1.06, gzipped or not, by content. Errors start with "name:line".
// With `ruleOverride`, the file's own rule may be one that we do not run.
Pattern parsePattern(ByteView file, std::string_view name, std::optional<Rule> ruleOverride = {});

}  // namespace fragmill::life
