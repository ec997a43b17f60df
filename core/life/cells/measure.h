#pragma once

#include "core/life/cells/quad_tree.h"

// Facts about a pattern. Each takes time by the pattern's distinct squares, not by its cells.
namespace fragmill::life {

// The number of cells that are not dead.
Population populationOf(const QuadTree& cells);
// The smallest box that holds those cells. It is empty if there are none.
Box boundsOf(const QuadTree& cells);

// What a census records of a generation.
struct Measurement {
    Population population = 0;
    Box bounds;
};

inline Measurement measurementOf(const QuadTree& cells) {
    return {populationOf(cells), boundsOf(cells)};
}

// The number of different leaves, which says how much of a pattern does not repeat.
std::int64_t distinctLeavesOf(const QuadTree& cells);

// A hash of the cells as seen from `anchor`, so a pattern that has moved with its anchor keeps its
// fingerprint. Two different patterns share one by a chance of about 1 in 2^61.
std::uint64_t fingerprintOf(const QuadTree& cells, Position anchor);

}  // namespace fragmill::life
