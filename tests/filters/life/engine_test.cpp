#include <random>

#include "filters/life/active_region.h"
#include "filters/life/simulation.h"
#include "tests/filters/life/cells.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

using testing::HasSubstr;

using namespace life;

Universe afterSteps(const Universe& start, std::int64_t steps) {
    Simulation simulation(device(), {start}, {steps});
    simulation.runToStates([](const Universe&) {}, {});
    return simulation.end();
}

std::vector<Image> picturesOf(const Universe& start, Schedule schedule, Style style) {
    Simulation simulation(device(), {start}, schedule);
    return allFrames(*simulation.pictures({.style = style, .maxPixels = 1'000'000}, {})).frames;
}

class LifeGl : public testing::TestWithParam<int> {};

TEST_P(LifeGl, AgreesWithANaiveSimulationCellForCell) {
    std::mt19937 random(static_cast<unsigned>(GetParam()));
    const auto upTo = [&](int most) { return static_cast<int>(random() % static_cast<unsigned>(most)) + 1; };
    const auto edges = static_cast<Edges>(GetParam() % 3);
    reference::LifeWorld world{"", ""};
    for (char count = '0'; count <= '8'; ++count) {
        if (upTo(3) == 1 && (count > '1' || edges != Edges::Grow)) world.birth += count;
        if (upTo(2) == 1) world.survival += count;
    }
    const std::string rule = fmt::format("B{}/S{}", world.birth, world.survival);

    for (const Size size :
         {Size{upTo(3), upTo(3)}, {upTo(40), upTo(9)}, {16 * upTo(2), 8 * upTo(2)}, {upTo(70), upTo(30)}}) {
        const int steps = upTo(edges == Edges::Grow ? 20 : 45);
        const CellGrid soup = CellGrid::soup(size, 0.4, random());
        if (edges != Edges::Grow) world.board = size;
        world.wraps = edges == Edges::Torus;
        reference::Cells expected = cellsOf(soup);
        for (int step = 0; step < steps; ++step) expected = nextGeneration(expected, world);
        EXPECT_EQ(cellsOf(afterSteps({soup, {}, parseRuleSpec(rule).rule, edges}, steps)), expected)
            << rule << " on " << toString(size) << " for " << steps;
    }
}

INSTANTIATE_TEST_SUITE_P(Seeded, LifeGl, testing::Range(0, 15));

TEST(LifeEngineGl, TheUnrolledShaderEqualsTheLoop) {
    const Plane start = uploadPlane(executor(), CellGrid::soup({96, 64}, 0.5, 3));
    const auto after = [&](bool isLongRun) {
        const Plane plane = advanceCells(
            executor(), start,
            {.count = kGenerationsPerPass, .deadBeyond = Rect{11, 10, 60, 40}, .isLongRun = isLongRun});
        return downloadPlane(regrid(executor(), plane, {8, 8, 80, 48}, Edges::Dead, {8, 8, 80, 48}));
    };
    EXPECT_GT(after(false).population(), 100);
    EXPECT_EQ(after(true), after(false));
}

TEST(LifeEngineGl, TheRPentominoSettlesIntoALargeFieldOf116Cells) {
    const Universe end = afterSteps(universeOf("b2o$2o$bo!"), 1103);
    EXPECT_EQ(end.cells.population(), 116);
    EXPECT_EQ(end.cells.boundingBox().size(), (Size{501, 525}));
}

TEST(LifeEngineGl, AGliderCrossesEverySeamOfALargeTorus) {
    const Universe start =
        universeOf("#CXRLE Pos=500,500\nx = 3, y = 3, rule = B3/S23:T1031,1027\nbo$2bo$3o!");
    const Universe expected =
        universeOf("#CXRLE Pos=-491,-487\nx = 3, y = 3, rule = B3/S23:T1031,1027\nbo$2bo$3o!");
    EXPECT_EQ(afterSteps(start, 160).cells, expected.cells);
}

TEST(LifeEngineGl, GrowthKeepsUpWithTheSpeedOfLightAndStopsAtTheLimit) {
    reference::Cells expected{{0, 0}};
    for (int step = 0; step < 70; ++step) expected = nextGeneration(expected, reference::LifeWorld{"1", ""});
    EXPECT_EQ(cellsOf(afterSteps(universeOf("x = 1, y = 1, rule = B1/S\no!"), 70)), expected);
    EXPECT_THAT(errorOf([] { afterSteps(universeOf("2o65530b2o$2o65530b2o!"), 8); }),
                HasSubstr("has grown to 65534x2, the limit being 65536 a side"));
}

TEST(LifeEngineGl, SkippingEmptySpaceLosesNothingThatSpreadsAtTheSpeedOfLight) {
    // One seed is in the first cell of a tile and the other in the last. The wider board has a wider border.
    for (const int apart : {639, 2559}) {
        reference::Cells expected{{0, 0}, {apart, 639}};
        for (int step = 0; step < 85; ++step)
            expected = nextGeneration(expected, reference::LifeWorld{"1", ""});
        const Universe start = universeOf(fmt::format("x = 0, y = 0, rule = B1/S\no639${}bo!", apart));
        EXPECT_EQ(cellsOf(afterSteps(start, 85)), expected) << apart;
    }
}

TEST(ActiveRegion, IsTheTilesNearLivingCells) {
    CellGrid cells({1000, 70});
    cells.fill(0, 0, 1);
    cells.fill(999, 69, 1);
    EXPECT_EQ(activeRegion(cells, 64), (std::vector<Rect>{{-64, -64, 192, 64},
                                                          {-64, 0, 192, 64},
                                                          {896, 0, 192, 64},
                                                          {-64, 64, 192, 64},
                                                          {896, 64, 192, 64},
                                                          {896, 128, 192, 64}}));
    EXPECT_EQ(activeRegion(cells, 65).front(), (Rect{-128, -128, 320, 64}));
}

TEST(LifeEngineGl, FramesOfAGrowingPatternShareOneView) {
    const std::vector<Image> frames = picturesOf(universeOf("bo$2bo$3o!"), {10, 4}, Style::Mono);
    ASSERT_EQ(frames.size(), 4);  // generations 0, 4, 8 and 10
    for (const Image& frame : frames) EXPECT_EQ(frame.size(), (Size{5, 6}));
    EXPECT_TRUE(hasColor(frames[0], 1, 0, {1, 1, 1, 1}, 0));
    EXPECT_TRUE(hasColor(frames[1], 1, 0, {0, 0, 0, 1}, 0));
    EXPECT_TRUE(hasColor(frames[2], 3, 2, {1, 1, 1, 1}, 0));
}

TEST(LifeEngineGl, HistoryOfAGrowingPatternShowsAllThatLived) {
    const Image trail = std::move(picturesOf(universeOf("bo$2bo$3o!"), {80}, Style::History).at(0));
    ASSERT_EQ(trail.size(), (Size{23, 23}));
    Image start = flat(trail.size(), {0, 0, 0, 1});
    for (const auto& [x, y] : cellsOf(universeOf("bo$2bo$3o!"))) start.setPixel(x, y, {1, 1, 1, 1});
    EXPECT_TRUE(isIdentical(reference::lifeHistory(start, {.board = start.size()}, 80), trail));
}

}  // namespace
}  // namespace fragmill::test
