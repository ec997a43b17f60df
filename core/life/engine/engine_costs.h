#pragma once

#include <map>

#include "core/life/engine/engine.h"

// What the dense engines, which are all but HashLife, would cost on a pattern.
namespace fragmill::life {

// Times are in seconds.
struct Forecast {
    EngineKind engine;
    double work;           // in a generation, in a unit of the engine's own
    double perGeneration;  // that work's time
    double toStart;        // for taking the pattern over
};

// An engine's cost is its work times a price. The prices start as guesses, which only decide what is tried
// first, and are replaced by what the run measures.
class EngineCosts {
public:
    // A forecast for each of these engines that can hold the pattern for kForecastGenerations.
    [[nodiscard]] std::vector<Forecast> forecast(const State& state,
                                                 std::span<const EngineKind> engines) const;
    void learn(const Forecast& forecast, double perGeneration);

private:
    std::map<EngineKind, double> prices_;
    // How much slower than guessed the first engine was, which says most about the machine.
    std::optional<double> slowness_;
};

inline constexpr std::int64_t kForecastGenerations = 4096;

// The time that HashLife needs for a leap even if the pattern is perfectly regular.
double leastHashLifeCost(const State& state, std::int64_t generations);

}  // namespace fragmill::life
