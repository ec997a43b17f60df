#include "core/life/engine/repeat.h"

#include <bit>
#include <unordered_map>

#include "core/life/engine/recurrence.h"

namespace fragmill::life {
namespace {

std::optional<Position> displacementBetween(const State& early, const State& late) {
    return AnchoredState(late, FreeAxes::Infinite).displacementFrom({early, FreeAxes::Infinite});
}

bool recursAfter(const State& state, std::int64_t steps, const RunOptions& options) {
    return displacementBetween(state, stateAfter(state, steps, options)).has_value();
}

// Baby steps and giant steps. If the runner is in a cycle no longer than `horizon`, this is a multiple of its
// period; if not, the runner has gone that far at least.
std::optional<std::int64_t> findCycle(EngineRunner& runner, std::int64_t horizon, const RunOptions& options) {
    // The stride is a power of two near the horizon's square root.
    const auto horizonBits = std::bit_width(static_cast<std::uint64_t>(horizon));
    const std::int64_t stride = std::int64_t{1} << (horizonBits + 1) / 2;
    const std::int64_t first = runner.now().generation;
    std::unordered_map<std::uint64_t, std::int64_t> seen;
    while (true) {
        const std::int64_t age = runner.now().generation - first;
        const std::uint64_t fingerprint = AnchoredState(runner.now(), FreeAxes::Infinite).fingerprint();
        const auto earlier = seen.find(fingerprint);
        if (earlier != seen.end() && recursAfter(runner.now(), age - earlier->second, options))
            return age - earlier->second;
        if (age >= horizon) return std::nullopt;
        if (age < stride) seen.emplace(fingerprint, age);
        runner.advance(age < stride ? 1 : stride);
    }
}

// If the baby steps began before the cycle did, the giant steps may pass some periods before they meet one.
// The period divides what they find, so each prime factor is left out as often as it can be.
std::int64_t leastPeriod(const State& inCycle, std::int64_t multiple, const RunOptions& options) {
    std::int64_t period = multiple;
    std::int64_t unfactored = multiple;
    for (std::int64_t factor = 2; unfactored > 1; ++factor) {
        if (factor > unfactored / factor) factor = unfactored;
        for (; unfactored % factor == 0; unfactored /= factor) {
            if (recursAfter(inCycle, period / factor, options)) period /= factor;
        }
    }
    return period;
}

// Once a generation recurs after the period, all later ones do, so the first is found by halving.
Repeat firstRepeat(State early, std::int64_t latest, std::int64_t period, const RunOptions& options) {
    const std::int64_t start = early.generation;
    State late = stateAfter(early, period, options);
    while (true) {
        if (const std::optional<Position> displacement = displacementBetween(early, late))
            return {late.generation - start, period, *displacement};
        const std::int64_t half = std::max<std::int64_t>(1, (latest - early.generation) / 2);
        State nextEarly = stateAfter(early, half, options);
        State nextLate = stateAfter(late, half, options);
        if (half > 1 && displacementBetween(nextEarly, nextLate)) {
            latest = nextEarly.generation;
        } else {
            early = std::move(nextEarly);
            late = std::move(nextLate);
        }
    }
}

}  // namespace

std::optional<Repeat> findRepeat(const State& start, std::int64_t steps, const RunOptions& options) {
    constexpr std::int64_t kFirstHorizon = 16;
    const RunOptions quiet = options.withoutProgress();
    EngineRunner runner(start, steps, options);
    for (bool isLast = false; !isLast;) {
        // A repeat within the steps has both its start and its period within them.
        const std::int64_t elapsed = runner.now().generation - start.generation;
        isLast = elapsed >= steps;
        const std::int64_t horizon = std::min(steps, std::max(kFirstHorizon, elapsed));
        if (const std::optional<std::int64_t> cycle = findCycle(runner, horizon, quiet)) {
            const std::int64_t period = leastPeriod(runner.now(), *cycle, quiet);
            const Repeat repeat = firstRepeat(start, runner.now().generation, period, quiet);
            return repeat.steps <= steps ? std::optional(repeat) : std::nullopt;
        }
    }
    return std::nullopt;
}

}  // namespace fragmill::life
