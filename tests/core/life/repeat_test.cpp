#include "core/life/engine/repeat.h"

#include <array>
#include <map>

#include <gmock/gmock.h>

#include "core/life/cells/combine.h"
#include "core/life/cells/dense_grids.h"
#include "core/support/random.h"
#include "tests/core/life/life_helpers.h"

namespace fragmill::test {
namespace {

using namespace life;

// The steps, the period and the displacement, or zeros.
using RepeatFacts = std::array<std::int64_t, 4>;

RepeatFacts repeatFactsOf(const State& start, std::int64_t steps) {
    const Repeat repeat = findRepeat(start, steps, {}).value_or(Repeat{});
    return {repeat.steps, repeat.period, repeat.displacement.x, repeat.displacement.y};
}

// Keeps every generation, as seen from its first cell.
RepeatFacts searchPlainly(reference::Cells cells, int steps) {
    std::map<reference::Cells, std::pair<int, reference::Cell>> seen;
    for (int step = 0; step <= steps; ++step) {
        const reference::Cell first = cells.empty() ? reference::Cell{} : *cells.begin();
        reference::Cells shape;
        for (const auto& [x, y] : cells) shape.insert({x - first.first, y - first.second});
        const auto [entry, isNew] = seen.try_emplace(shape, step, first);
        const auto [then, there] = entry->second;
        if (!isNew) return {step, step - then, first.first - there.first, first.second - there.second};
        cells = nextGeneration(cells, reference::LifeWorld{});
    }
    return {};
}

TEST(LifeRepeats, AgreeWithAPlainSearchWhateverTheLeadIn) {
    constexpr std::array kCycles{"xp3_co9nas0san9oczgoldlo0oldlogz1047210127401",
                                 "xp15_4r4z4r4",
                                 "xq4_153",
                                 "xp8_gk2gb3z11",
                                 "xp5_idiidiz01w1",
                                 "xq4_6frc"};
    SeededRandom random(29);
    int withLeadIn = 0;
    for (std::size_t run = 0; run < 90; ++run) {
        // Beside the cycle lies a diagonal fuse, which burns from both ends, or a small soup.
        State start = stateOf(kCycles.at(run % kCycles.size()));
        BitGrid leadIn = BitGrid::soup({3, 3}, 0.4, random.next());
        if (run % 5 != 0) {
            const auto length = static_cast<int>(random.next() % 70) + 1;
            leadIn = BitGrid({length, length});
            for (int i = 0; i < length; ++i) leadIn.fill(i, i, 1);
        }
        start.cells = united(start.cells, life::cellsOf(start.cells.store(), leadIn, {40, 40}));
        const auto steps = static_cast<int>(random.next() % 80);
        const RepeatFacts expected = searchPlainly(cellsOf(start), steps);
        EXPECT_EQ(repeatFactsOf(start, steps), expected) << "run " << run;
        withLeadIn += expected[0] > expected[1] ? 1 : 0;
    }
    EXPECT_GT(withLeadIn, 40);
}

TEST(LifeRepeats, AreFoundAtTheVeryLastStepAndAmongManySteps) {
    const State diehard = stateOf("6bo$2o$bo3b3o!");
    EXPECT_EQ(repeatFactsOf(stateOf("xq4_153"), 1000), (RepeatFacts{4, 4, 1, -1}));
    EXPECT_EQ(repeatFactsOf(stateOf("10o!"), 1000), (RepeatFacts{17, 15, 0, 0}));
    EXPECT_EQ(repeatFactsOf(diehard, 1'000'000'000'000), (RepeatFacts{131, 1, 0, 0}));
    EXPECT_EQ(repeatFactsOf(diehard, 131), (RepeatFacts{131, 1, 0, 0}));
    EXPECT_EQ(repeatFactsOf(diehard, 130), RepeatFacts{});
    EXPECT_EQ(repeatFactsOf(stateOf("x = 3, y = 3, rule = B3/S23:T20,15\nbo$2bo$3o!"), 240),
              (RepeatFacts{240, 240, 0, 0}));
    EXPECT_EQ(repeatFactsOf(stateOf("bo$3bo$2o2b3o!"), 100'000), RepeatFacts{});
}

}  // namespace
}  // namespace fragmill::test
