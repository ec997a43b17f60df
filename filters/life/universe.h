#pragma once

#include "filters/life/pattern.h"

namespace fragmill::life {

// All that it takes to carry on a run.
struct Universe {
    CellGrid cells;   // the whole board, unless the edges grow
    Position corner;  // of `cells`
    Rule rule;
    Edges edges = Edges::Torus;
    std::int64_t generation = 0;

    [[nodiscard]] RuleSpec spec() const {
        return {rule, edges == Edges::Grow ? std::nullopt : std::optional(Bounds{edges, cells.size()})};
    }
};

// What the user asked for; it wins over what a file says.
struct BoardRequest {
    std::optional<RuleSpec> spec;
    std::optional<Edges> edges;
    std::optional<Size> size;
};

// Puts the pattern on its board as Golly would. With growing edges, a size only sets the first extent.
Universe placePattern(const Pattern& pattern, const BoardRequest& request);

// For an image or a soup, which is its own board, and a torus unless asked otherwise.
Universe placeGrid(CellGrid cells, const BoardRequest& request);

}  // namespace fragmill::life
