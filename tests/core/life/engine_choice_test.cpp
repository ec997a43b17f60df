#include "core/life/engine/engine_choice.h"

#include <cmath>

#include <gtest/gtest.h>

#include "core/life/seed.h"

namespace fragmill::test {
namespace {

using namespace life;

// What a generation costs on each engine, in seconds.
using Rates = std::map<EngineKind, double>;

// The seconds that the chooser's turns would take. No engine runs, and no clock is read.
double secondsOfRun(const Rates& rates, std::int64_t steps, const std::function<bool()>& startsGpu = {}) {
    const State soup = randomSeed(0.5, 1, {.reading = {RunContext::silent()}}).state;
    EngineChooser chooser(soup.automaton, startsGpu);
    double seconds = 0;
    while (steps > 0) {
        const Turn turn = chooser.nextTurn(soup, steps);
        const double rate = rates.at(turn.engine);
        const auto generations = std::min(
            {steps, turn.mostGenerations, static_cast<std::int64_t>(std::ceil(turn.seconds / rate))});
        const TurnCost cost{generations, static_cast<double>(generations) * rate};
        chooser.record(cost);
        seconds += cost.seconds;
        steps -= generations;
    }
    return seconds;
}

TEST(LifeEngineChoice, FollowsTheMeasuredCostsWhicheverEngineIsFastest) {
    for (const EngineKind fastest : {EngineKind::Hash, EngineKind::Array, EngineKind::Tile}) {
        Rates rates{{EngineKind::Hash, 2e-5}, {EngineKind::Array, 2e-5}, {EngineKind::Tile, 2e-5}};
        rates[fastest] = 2e-6;
        EXPECT_LT(secondsOfRun(rates, 1'000'000), 1.3 * 2) << toString(fastest);
    }
}

TEST(LifeEngineChoice, TriesTheShaderOnlyOnAGpuAndOnlyIfTheRunRepaysItsStart) {
    const Rates rates{{EngineKind::Hash, 1e-4},
                      {EngineKind::Array, 1e-5},
                      {EngineKind::Tile, 1e-4},
                      {EngineKind::Shader, 1e-6}};
    int starts = 0;
    const auto deviceThatIs = [&](bool isGpu) {
        return [&starts, isGpu] {
            ++starts;
            return isGpu;
        };
    };
    secondsOfRun(rates, 1000, deviceThatIs(true));
    EXPECT_EQ(starts, 0);
    EXPECT_GE(secondsOfRun(rates, 10'000'000, deviceThatIs(false)), 99);
    EXPECT_EQ(starts, 1);
    EXPECT_LT(secondsOfRun(rates, 10'000'000, deviceThatIs(true)), 15);
}

}  // namespace
}  // namespace fragmill::test
