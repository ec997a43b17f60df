#pragma once

#include "core/life/cells/quad_tree.h"

// Patterns that are made from other patterns. The operands and the result share one store.
namespace fragmill::life {

// Throws if the pattern would reach beyond the limit of coordinates.
QuadTree moved(const QuadTree& cells, Position by);
// The cells that lie in `box`.
QuadTree clipped(const QuadTree& cells, const Box& box);
// The cells of either pattern. With more than two states, the patterns must agree where they overlap.
QuadTree united(const QuadTree& a, const QuadTree& b);
// The cells of `a` that are dead in `b`. The patterns must have two states.
QuadTree without(const QuadTree& a, const QuadTree& b);

}  // namespace fragmill::life
