#include "core/life/engine/recurrence.h"

#include "core/life/cells/combine.h"
#include "core/life/cells/measure.h"

namespace fragmill::life {
namespace {

Position anchorOf(const State& state, FreeAxes axes) {
    const Topology& topology = state.automaton.topology();
    const bool wraps = topology.kind == Topology::Kind::Torus && topology.isPlain();
    if (axes == FreeAxes::InfiniteOrWrapped && wraps) return boundsOf(state.cells).corner;
    return topology.around(topology.isFinite() ? Box{} : boundsOf(state.cells)).corner;
}

unsigned phaseOf(const State& state) {
    return state.automaton.alternates() && state.generation % 2 == 1 ? 1 : 0;
}

}  // namespace

AnchoredState::AnchoredState(State state, FreeAxes axes)
    : state_(std::move(state)), anchor_(anchorOf(state_, axes)), phase_(phaseOf(state_)) {}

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
