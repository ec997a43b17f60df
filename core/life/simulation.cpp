#include "core/life/simulation.h"

#include "core/support/error.h"

namespace fragmill::life {

Schedule loopOf(const Repeat& repeat, std::int64_t every, Style style) {
    // No trail of the age or history style fades for longer.
    constexpr std::int64_t kLongestFade = 40;
    // The blue that a ship leaves never fades, so the ship first flies out of any likely picture.
    constexpr std::int64_t kCellsOfWake = 1024;
    if (repeat.period % every != 0)
        throw SetupError("a frame every {} steps would not loop, since the period is {}", every,
                         repeat.period);
    std::int64_t periods = style == Style::Mono ? 0 : kLongestFade / repeat.period + 1;
    const std::int64_t distance = std::max(std::abs(repeat.displacement.x), std::abs(repeat.displacement.y));
    if (style == Style::History && distance > 0) periods += kCellsOfWake / distance;
    const std::int64_t first = repeat.steps + (periods - 1) * repeat.period;
    return {first + repeat.period - every, every, first};
}

Simulation::Simulation(Seed seed, Schedule schedule, RunOptions options, std::optional<Observer> observer)
    : seed_(std::move(seed)),
      schedule_(schedule),
      options_(std::move(options)),
      observer_(std::move(observer)),
      runner_(seed_.state, schedule.steps, options_) {}

void Simulation::advance(std::int64_t generations, QuadTree* births) {
    const auto runTo = [&](std::int64_t steps) {
        if (births != nullptr) return runner_.advance(steps - runner_.elapsed(), *births);
        runner_.advance(steps - runner_.elapsed());
    };
    const std::int64_t end = runner_.elapsed() + generations;
    while (observer_ && observed_ < observer_->schedule.frames() &&
           observer_->schedule.stepsAt(observed_) <= end) {
        const Observer& observer = *observer_;
        runTo(observer.schedule.stepsAt(observed_++));
        observer.take(seed_.state.generation + runner_.elapsed(), runner_.measure());
    }
    runTo(end);
}

void Simulation::runToStates(const StateCallback& take) {
    for (std::int64_t frame = 0; frame < schedule_.frames(); ++frame) {
        advance(schedule_.stepsBefore(frame), nullptr);
        take(runner_.now());
    }
}

}  // namespace fragmill::life
