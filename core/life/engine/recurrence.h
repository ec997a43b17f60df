#pragma once

#include <optional>

#include "core/life/automaton/state.h"

// Tells whether two generations of a run are the same pattern, perhaps in different places.
namespace fragmill::life {

// The axes along which a pattern may have moved and still count as the same.
enum class FreeAxes {
    Infinite,
    InfiniteOrWrapped,  // also those of a torus without a shift
};

// A generation, seen from the corner of its bounding box along each free axis.
class AnchoredState {
public:
    AnchoredState(State state, FreeAxes axes);

    [[nodiscard]] const State& state() const { return state_; }
    // Generations that are the same pattern have the same fingerprint, and others almost never do.
    [[nodiscard]] std::uint64_t fingerprint() const;
    // How far the pattern has moved since `earlier`, or none if it is another pattern. This compares the
    // cells.
    [[nodiscard]] std::optional<Position> displacementFrom(const AnchoredState& earlier) const;

private:
    State state_;
    Position anchor_;
    // Equal cells have different futures if their phases differ.
    unsigned phase_;
};

}  // namespace fragmill::life
