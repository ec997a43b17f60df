#pragma once

#include <array>

#include "core/life/automaton/automaton.h"
#include "core/life/cells/leaf.h"

// The bottom of HashLife's recursion, where cells are computed.
namespace fragmill::life {

// Gives the leaf in the middle of a block of four, up to half a leaf's side of generations later.
class LeafStep {
public:
    explicit LeafStep(const Automaton& automaton);

    // The leaves are in reading order. `parity` is that of the generation that they show.
    Leaf operator()(const std::array<Leaf, 4>& four, int generations, int parity) const;

private:
    using OnBits = Leaf (*)(const std::array<Leaf, 4>& four, int generations, const Automaton& automaton,
                            int parity);

    // The vector code that suits the rule and the processor.
    static OnBits onBitsFor(const Automaton& automaton);

    Automaton automaton_;
    OnBits onBits_;  // null with more than two states
};

}  // namespace fragmill::life
