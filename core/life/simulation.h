#pragma once

#include <functional>

#include "core/frames/frame.h"
#include "core/life/engine/repeat.h"
#include "core/life/seed.h"
#include "core/system/run_context.h"

// A whole run, as a sequence of states or of pictures.
namespace fragmill::life {

// When to look at a run: after all the steps, or with `every`, also after `first` and at each multiple from
// there.
struct Schedule {
    std::int64_t steps = 0;
    std::optional<std::int64_t> every;
    std::int64_t first = 0;

    [[nodiscard]] std::int64_t frames() const {
        return every ? (steps - first + *every - 1) / *every + 1 : 1;
    }
    // The generations from the start to this frame.
    [[nodiscard]] std::int64_t stepsAt(std::int64_t frame) const {
        return every ? std::min(first + frame * *every, steps) : steps;
    }
    // The generations from the previous frame to this one.
    [[nodiscard]] std::int64_t stepsBefore(std::int64_t frame) const {
        return stepsAt(frame) - (frame > 0 ? stepsAt(frame - 1) : 0);
    }
};

// The frames of exactly one period, so that the last leads on to the first. They start late enough for the
// style's trails to repeat too. Throws SetupError unless `every` divides the period.
Schedule loopOf(const Repeat& repeat, std::int64_t every, Style style);

using StateCallback = std::function<void(const State&)>;

// Measures a run on a schedule of its own, whatever else is made of it.
struct Observer {
    Schedule schedule;
    std::function<void(std::int64_t generation, const Measurement&)> take;
};

struct PictureSettings {
    RunContext run;
    DrawOptions drawing;
    double framesPerSecond = kUsualFrameRate;
    bool loops = false;  // whether the last frame leads on to the first
};

// Runs a seed to a schedule, once: either by runToStates() or by reading pictures().
class Simulation {
public:
    Simulation(Seed seed, Schedule schedule, RunOptions options, std::optional<Observer> observer = {});

    // Whether pictures() runs the pattern an extra time. All pictures have one size, which for a growing
    // pattern has to be found first.
    static bool needsSurvey(const Seed& seed, const Schedule& schedule, const DrawOptions& drawing);

    // The state that the run has reached.
    [[nodiscard]] const State& now() { return runner_.now(); }
    // Calls `take` with the state of each frame of the schedule.
    void runToStates(const StateCallback& take);
    // The simulation must outlive the source. Throws SetupError if the look does not suit the rule.
    std::unique_ptr<FrameSource> pictures(const PictureSettings& settings);

private:
    class Pictures;

    void advance(std::int64_t generations, QuadTree* births);

    Seed seed_;
    Schedule schedule_;
    RunOptions options_;
    std::optional<Observer> observer_;
    std::int64_t observed_ = 0;
    EngineRunner runner_;
};

}  // namespace fragmill::life
