#include "core/life/engine/cycle_finder.h"

#include <algorithm>
#include <numeric>

#include "core/life/cells/combine.h"
#include "core/system/log.h"

namespace fragmill::life {
namespace {

// `side` is 0 along an infinite axis. There the distance is kept within its type, but beyond the plane.
std::int64_t distanceAfter(std::int64_t step, std::int64_t periods, std::int64_t side) {
    constexpr std::int64_t kBeyondThePlane = INT64_MAX / 8 * 5;
    const UInt128 whole = static_cast<UInt128>(std::abs(step)) * static_cast<UInt128>(periods);
    const auto distance = static_cast<std::int64_t>(side > 0 ? whole % static_cast<UInt128>(side)
                                                             : std::min<UInt128>(whole, kBeyondThePlane));
    return step < 0 ? -distance : distance;
}

}  // namespace

State Cycle::after(State state, std::int64_t periods) const {
    const Topology& topology = state.automaton.topology();
    state.generation += periods * period;
    state.cells =
        topology.wrapped(moved(state.cells, {distanceAfter(displacement.x, periods, topology.width),
                                             distanceAfter(displacement.y, periods, topology.height)}));
    return state;
}

std::optional<Cycle> Cycle::inPlace(const Topology& topology) const {
    if (displacement == Position{}) return *this;
    if (!topology.isFinite()) return std::nullopt;
    const std::int64_t periods = std::lcm(topology.width / std::gcd(displacement.x, topology.width),
                                          topology.height / std::gcd(displacement.y, topology.height));
    return periods <= INT64_MAX / period ? std::optional(Cycle{period * periods, {}}) : std::nullopt;
}

std::optional<std::int64_t> CycleFinder::awaited() const {
    return suspect_ ? std::optional(suspect_->start.state().generation + suspect_->period) : std::nullopt;
}

void CycleFinder::lookAt(const State& state) {
    constexpr std::size_t kMostFingerprints = 1 << 20;
    AnchoredState anchored(state, FreeAxes::InfiniteOrWrapped);
    if (suspect_) {
        if (const std::optional<Position> displacement = anchored.displacementFrom(suspect_->start)) {
            cycle_ = Cycle{state.generation - suspect_->start.state().generation, *displacement};
            log::debug("life: generation {} repeats generation {}", state.generation,
                       suspect_->start.state().generation);
        }
        suspect_.reset();
        return;
    }
    if (generations_.size() == kMostFingerprints) generations_.clear();
    const auto [entry, isNew] = generations_.try_emplace(anchored.fingerprint(), state.generation);
    if (!isNew)
        suspect_ =
            Suspect{std::move(anchored), state.generation - std::exchange(entry->second, state.generation)};
}

}  // namespace fragmill::life
