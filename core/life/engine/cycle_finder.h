#pragma once

#include <unordered_map>

#include "core/life/engine/recurrence.h"

// Notices that a run has entered a cycle, so that the rest can be skipped.
namespace fragmill::life {

// After `period` generations the pattern is itself again, moved by `displacement`.
struct Cycle {
    std::int64_t period = 0;  // perhaps a multiple of the least
    Position displacement;    // on a torus, it may be along any axis

    // The state after some periods. Throws if it is beyond the limit of coordinates.
    [[nodiscard]] State after(State state, std::int64_t periods) const;
    // The cycle in which the pattern is back in its place, if there is one and it can be counted.
    [[nodiscard]] std::optional<Cycle> inPlace(const Topology& topology) const;
};

// Remembers the fingerprints of the generations that it is shown. If those lie at irregular distances, two of
// them are a whole number of periods apart after about as many looks as the period's square root.
class CycleFinder {
public:
    void lookAt(const State& state);

    // The generation that the finder must be shown next, to confirm a cycle by its cells.
    [[nodiscard]] std::optional<std::int64_t> awaited() const;
    [[nodiscard]] const std::optional<Cycle>& cycle() const { return cycle_; }

private:
    struct Suspect {
        AnchoredState start;
        std::int64_t period;
    };

    std::unordered_map<std::uint64_t, std::int64_t> generations_;  // by fingerprint
    std::optional<Suspect> suspect_;
    std::optional<Cycle> cycle_;
};

}  // namespace fragmill::life
