#pragma once

#include "core/life/engine/engine.h"

// Advances a state with whichever engine suits it at the time.
namespace fragmill::life {

// The means of a run, none of which changes its cells.
struct RunOptions {
    std::shared_ptr<Device> device;
    std::optional<EngineKind> engine;            // by default, whichever suits the pattern from time to time
    std::function<void(std::int64_t)> progress;  // told how many more generations have been run, now and then

    [[nodiscard]] RunOptions withoutProgress() const { return {device, engine}; }
};

// Runs in chunks of generations. Between two chunks it may change the engine, and it looks for a cycle to
// skip.
class EngineRunner {
public:
    // `planned` is how many generations the runner will be asked for in all. Throws SetupError if the options
    // name an engine that cannot run the automaton.
    EngineRunner(State start, std::int64_t planned, RunOptions options);

    void advance(std::int64_t generations) { run(generations, nullptr); }
    // Advances, and adds to `births` every cell that was born on the way. The rule must have two states.
    void advance(std::int64_t generations, QuadTree& births) { run(generations, &births); }

    [[nodiscard]] const State& now() const { return now_; }

private:
    // Brent's method: the state is compared with one from between a half and all of the run ago.
    struct Checkpoint {
        QuadTree cells;
        std::int64_t generation;
    };

    void run(std::int64_t generations, QuadTree* births);
    [[nodiscard]] std::int64_t skippable(std::int64_t generations, bool recordsBirths) const;
    [[nodiscard]] std::int64_t nextChunk(std::int64_t generations, bool recordsBirths) const;
    void chooseEngine(std::int64_t generations, bool recordsBirths);
    void use(EngineKind kind);
    // Returns false, with the state unchanged, if HashLife spent its budget and had to be replaced.
    [[nodiscard]] bool tryChunk(std::int64_t chunk, QuadTree* births);
    void lookForCycle();
    [[nodiscard]] std::int64_t elapsed() const { return now_.generation - start_; }

    State now_;
    std::int64_t start_;
    std::int64_t planned_;
    RunOptions options_;
    std::unique_ptr<Engine> engine_;
    std::optional<EngineKind> running_;
    std::optional<EngineKind> fallback_;  // for when HashLife runs out of its budget
    std::int64_t nextChoice_ = 0;         // in elapsed generations
    Checkpoint checkpoint_;
    std::optional<std::int64_t> period_;  // perhaps a multiple of the least
};

// Runs a state for some generations, all at once.
State stateAfter(const State& start, std::int64_t steps, const RunOptions& options);

}  // namespace fragmill::life
