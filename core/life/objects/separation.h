#pragma once

#include "core/life/engine/cycle_finder.h"
#include "core/life/objects/islands.h"

// Tells objects that are only neighbours, such as the two blocks of a bi-block, from the parts of one object,
// such as the two halves of an aircraft carrier.
namespace fragmill::life {

// Splits a periodic pattern on the plane into parts that each run alone just as they do together. Cells that
// are neighbours stay in one part.
std::vector<QuadTree> separated(const State& state, const Cycle& cycle, const Reach& neighbours);

// The automaton must not alternate.
QuadTree nextGenerationOf(const Automaton& automaton, const QuadTree& cells);

}  // namespace fragmill::life
