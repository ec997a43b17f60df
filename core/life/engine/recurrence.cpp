#include "core/life/engine/recurrence.h"

#include "core/life/cells/combine.h"
#include "core/life/cells/measure.h"

namespace fragmill::life {
namespace {

Position anchorOf(const State& state, FreeAxes axes) {
    const Topology& topology = state.automaton.topology();
    // Triangles need not alternate across the seam of a torus.
    const bool wraps = topology.kind == Topology::Kind::Torus && topology.isPlain() &&
                       state.automaton.rule().lattice != Lattice::Triangular;
    if (axes == FreeAxes::InfiniteOrWrapped && wraps) return boundsOf(state.cells).corner;
    return topology.around(topology.isFinite() ? Box{} : boundsOf(state.cells)).corner;
}

unsigned phaseOf(const State& state, Position anchor) {
    const bool isFlashing = state.automaton.alternates() && state.generation % 2 == 1;
    const bool isUpsideDown =
        state.automaton.rule().lattice == Lattice::Triangular && (anchor.x + anchor.y) % 2 != 0;
    return (isFlashing ? 1U : 0U) | (isUpsideDown ? 2U : 0U);
}

}  // namespace

AnchoredState::AnchoredState(State state, FreeAxes axes)
    : state_(std::move(state)), anchor_(anchorOf(state_, axes)), phase_(phaseOf(state_, anchor_)) {}

std::uint64_t AnchoredState::fingerprint() const {
    return fingerprintOf(state_.cells, anchor_) << 2 | phase_;
}

std::optional<Position> AnchoredState::displacementFrom(const AnchoredState& earlier) const {
    const Position displacement = anchor_ - earlier.anchor_;
    if (phase_ != earlier.phase_ || moved(earlier.state_.cells, displacement) != state_.cells)
        return std::nullopt;
    return displacement;
}

}  // namespace fragmill::life
