#include "core/life/engine/engine_runner.h"

#include <bit>

#include "core/life/cells/combine.h"
#include "core/life/engine/cpu_bit_engine.h"
#include "core/life/engine/engine_choice.h"
#include "core/life/engine/hash_engine.h"
#include "core/support/error.h"
#include "core/support/remedy.h"
#include "core/system/log.h"

namespace fragmill::life {
namespace {

constexpr std::int64_t kFirstChunk = 256;
// Long enough to repay reading a board back, and short enough that a board cannot outgrow its engine within
// one.
constexpr std::int64_t kLongestDenseChunk = 1024;
// After this many generations on a dense engine, the choice is made again.
constexpr std::int64_t kLongestDenseChoice = 4 * kLongestDenseChunk;

}  // namespace

EngineRunner::EngineRunner(State start, std::int64_t planned, RunOptions options)
    : now_(std::move(start)),
      start_(now_.generation),
      planned_(planned),
      options_(std::move(options)),
      checkpoint_{now_.cells, start_} {
    if (!options_.engine) return;
    if (const auto reason = whyUnsupported(*options_.engine, now_.automaton)) {
        throw SetupError(Remedy::UseAnyEngine, "the {} engine declines {}: {}", toString(*options_.engine),
                         now_.automaton.name(), *reason);
    }
}

void EngineRunner::run(std::int64_t generations, QuadTree* births) {
    while (generations > 0) {
        std::int64_t chunk = skippable(generations, births != nullptr);
        if (chunk == 0) {
            chooseEngine(generations, births != nullptr);
            chunk = nextChunk(generations, births != nullptr);
            if (!tryChunk(chunk, births)) continue;
        }
        now_.generation += chunk;
        generations -= chunk;
        lookForCycle();
        if (options_.progress) options_.progress(chunk);
    }
}

// The whole periods among `generations`, once a cycle is known.
std::int64_t EngineRunner::skippable(std::int64_t generations, bool recordsBirths) const {
    if (!period_) return 0;
    std::int64_t periods = generations / *period_;
    // One period has all of the cycle's births, so that one is run.
    if (recordsBirths && periods > 0) --periods;
    return periods * *period_;
}

// On the plane HashLife's chunks double, and each leaves a multiple of its own length, so all but the first
// are one leap. On a board they are all alike, so that some number of them is a multiple of any period.
std::int64_t EngineRunner::nextChunk(std::int64_t generations, bool recordsBirths) const {
    constexpr std::int64_t kChunksPerBoardSide = 4;
    const Topology& topology = now_.automaton.topology();
    const std::int64_t span =
        topology.isInfinite() ? elapsed() : std::max(topology.width, topology.height) / kChunksPerBoardSide;
    const auto leap =
        static_cast<std::int64_t>(std::bit_ceil(static_cast<std::uint64_t>(std::max(kFirstChunk, span))));
    if (running_ == EngineKind::Hash && !recordsBirths) return (generations - 1) % leap + 1;
    const bool runsOnBits = running_ == EngineKind::Shader ||
                            (running_ == EngineKind::Array && suitsCpuBitEngine(now_.automaton));
    return std::min(generations, runsOnBits ? kLongestDenseChunk : kFirstChunk);
}

void EngineRunner::chooseEngine(std::int64_t generations, bool recordsBirths) {
    if (options_.engine) return use(*options_.engine);
    if (elapsed() < nextChoice_) return;
    // Each choice holds until the run is twice as old, or a board might have outgrown its engine.
    const std::int64_t remaining = std::max(generations, planned_ - elapsed());
    const std::int64_t span = std::min(std::max(kFirstChunk, elapsed()), remaining);
    const EngineChoice choice = recommendEngine({now_, span, remaining, running_, recordsBirths});
    fallback_ = choice.dense;
    const bool isDense = choice.dense && choice.hashBudget == 0;
    nextChoice_ = elapsed() + (isDense ? std::min(span, kLongestDenseChoice) : span);
    use(isDense ? *choice.dense : EngineKind::Hash);
    if (auto* hash = dynamic_cast<HashEngine*>(engine_.get()))
        hash->setBudget(choice.dense ? choice.hashBudget : INT64_MAX);
}

void EngineRunner::use(EngineKind kind) {
    if (running_ == kind) return;
    log::debug("life: the {} engine runs from generation {}", toString(kind), now_.generation);
    engine_ = makeEngine(kind, now_, options_.device);
    running_ = kind;
}

bool EngineRunner::tryChunk(std::int64_t chunk, QuadTree* births) {
    try {
        if (births != nullptr) {
            *births = united(*births, engine_->advanceRecordingBirths(chunk));
        } else {
            engine_->advance(chunk);
        }
    } catch (const HashLife::BudgetExceeded&) {
        use(fallback_.value_or(EngineKind::Array));
        nextChoice_ = std::min(nextChoice_, elapsed() + kLongestDenseChoice);
        return false;
    }
    now_.cells = engine_->cells();
    now_.cells.store()->collectIfFull();
    return true;
}

void EngineRunner::lookForCycle() {
    if (period_) return;
    const std::int64_t age = now_.generation - checkpoint_.generation;
    if (now_.cells == checkpoint_.cells && (age % 2 == 0 || !now_.automaton.alternates())) {
        log::debug("life: generation {} repeats generation {}", now_.generation, checkpoint_.generation);
        period_ = age;
    } else if (2 * age >= elapsed()) {
        checkpoint_ = {now_.cells, now_.generation};
    }
}

State stateAfter(const State& start, std::int64_t steps, const RunOptions& options) {
    EngineRunner runner(start, steps, options);
    runner.advance(steps);
    return runner.now();
}

}  // namespace fragmill::life
