#include <gtest/gtest.h>

#include "core/life/cells/measure.h"
#include "core/life/cells/quad_tree_builder.h"
#include "core/support/random.h"
#include "tests/core/life/life_helpers.h"

namespace fragmill::test {
namespace {

using namespace life;

// Half of its 20 x 20 cells are dead, and an eighth more than the others are in state 1.
State mixedSoupOf(const std::string& name) {
    const Rule rule = parseRule(name, RunContext::silent());
    SeededRandom random(7);
    QuadTreeBuilder cells;
    for (int i = 0; i < 20 * 20; ++i) {
        const std::uint64_t bits = random.next();
        const std::uint64_t state =
            bits % 8 == 1 ? 1 : (bits >> 8) % static_cast<unsigned>(rule.states - 1) + 1;
        if (bits % 2 != 0) cells.addRun({i % 20, i / 20}, 1, static_cast<CellState>(state));
    }
    return {Automaton(rule, {}),
            cells.finish(std::make_shared<NodeStore>(rule.states, 1 << 30, RunContext::silent()))};
}

// The sum of state * x * y * y, where the bounding box starts at (1, 1).
std::int64_t checksumOf(const QuadTree& cells) {
    const Box bounds = boundsOf(cells);
    std::int64_t sum = 0;
    cells.forEachCell(bounds, [&](Position cell, CellState state) {
        const auto [x, y] = cell - bounds.corner + Position{1, 1};
        sum += state * x * y * y;
    });
    return sum;
}

// The checksums are those of what Golly's bgolly, which has had these rules since version 4, makes of the
// soup.
TEST(LifeRulesGl, EachNeighbourhoodAndAnnotationGivesGollysCells) {
    const std::vector<std::pair<std::string, std::int64_t>> afterThreeSteps{
        {"R4,C2,S20-44,46,B30-44,NM", 112239},
        {"R4,C2,S10-22,24,B15-22,NN", 174639},
        {"R4,C2,S18-38,40,B26-38,NC", 22365},
        {"R4,C2,S12-26,28,B18-26,N2", 117819},
        {"R4,C2,S10-22,24,B15-22,NB", 274185},
        {"R4,C2,S10-22,24,B15-22,ND", 403309},
        {"R4,C2,S4-9,11,B6-9,N+", 357114},
        {"R4,C2,S4-9,11,B6-9,NX", 891218},
        {"R4,C2,S8-17,19,B12-17,N*", 308800},
        {"R4,C2,S8-17,19,B12-17,N#", 180339},
        {"R4,C2,S15-33,35,B22-33,NH", 101711},
        {"R4,C2,S6-13,15,B9-13,NA", 414578},
        {"R4,C2,S3-7,9,B5-7,N3", 447466},
        {"R4,C2,S30-66,68,B45-66,NL", 128386},
        {"R4,C2,S150-340,342,B230-340,NG", 177631},
        {"R2,C3,M1,S2..4,B3..4,N@891893", 914455},
        {"R2,C2,S2-4,B3,N@c91893L", 762903},
        {"R1,C4,S4-20,B9-15,NW12340a323,0132", 828892},
        {"R1,C2,S10-40,B20-34,NW0810080a850a081008", 802654},
        {"R2,C2,S3-12,B0-6", 118192},
        {"R2,C2,S12-24,B0-2,13-24", 23067},
        {"B2n3/S23-qHistory", 1739564},
        {"LifeSuper", 2345237},
        {"B2/S34HSuper", 2791833},
        {"B0123478/S34678History", 1704035},
        {"B36/S23Investigator", 4337449},
    };
    for (const auto& [name, checksum] : afterThreeSteps) {
        const State start = mixedSoupOf(name);
        EXPECT_EQ(checksumOf(afterSteps(start, 3).cells), checksum) << name;
        // Each rule is a shader to compile, so only those with weights, triangles or B0 are tried.
        if (!name.starts_with("R1") && !name.starts_with("R2")) continue;
        EXPECT_EQ(checksumOf(afterSteps(start, 3, EngineKind::Shader).cells), checksum) << name;
    }
}

}  // namespace
}  // namespace fragmill::test
