#include <cmath>
#include <numbers>

#include "tests/filters/scene/scene_fixture.h"

namespace fragmill::test {
namespace {

using StrokesGl = SceneFixture;

// Coverage is a ramp by distance, which is off by a little at each corner.
constexpr double kCornerPixels = 3;

TEST_F(StrokesGl, CapsAddWhatGeometrySays) {
    for (const auto& [cap, extra] :
         {std::pair("square", 0.0), {"project", 144.0}, {"round", std::numbers::pi * 36}}) {
        const Image image = drawFlat(fmt::format(
            "{{ type = 'line', vertices = [[-20, -15], [20, 15]], stroke_weight = 12, stroke_cap = '{}' }}",
            cap));
        EXPECT_NEAR(redArea(image), 50 * 12 + extra, kCornerPixels) << cap;
    }
    EXPECT_NEAR(
        redArea(drawFlat(
            "{ type = 'line', vertices = [[-20, 0], [20, 0]], stroke_weight = 0.4, stroke_cap = 'square' }")),
        16, 0.5);
}

TEST_F(StrokesGl, JoinsAddWhatGeometrySaysAndBlendOnce) {
    for (const auto& [join, corner] :
         {std::pair("miter", 100.0), {"bevel", 50.0}, {"round", std::numbers::pi * 25}}) {
        const Image image = drawFlat(
            fmt::format("{{ type = 'line', vertices = [[-30, -20], [20, -20], [20, 30]], stroke = "
                        "'#ffffff66', stroke_weight = 20, stroke_cap = 'square', stroke_join = '{}' }}",
                        join));
        EXPECT_NEAR(redArea(image) / 0.4, 2 * 50 * 20 - 100 + corner, kCornerPixels) << join;
        for (const int i : {65, 70, 73}) EXPECT_TRUE(hasColor(image, i, i, {0.4, 0.4, 0.4, 1})) << join;
    }
}

TEST_F(StrokesGl, AMiterEndsAtItsTipUnlessItIsTooLong) {
    // Half the angle has a sine of 5/13, so the tip is 13 above the vertex.
    const Image image =
        drawFlat("{ type = 'line', vertices = [[-19.5, -28], [0.5, 20], [20.5, -28]], stroke_weight = 10 }");
    EXPECT_TRUE(hasColor(image, 50, 19, kWhite, 12));
    EXPECT_TRUE(hasColor(image, 50, 15, kBlack));
    EXPECT_TRUE(
        hasColor(drawFlat("{ type = 'line', vertices = [[-1, -40], [0, 0], [1, -40]], stroke_weight = 10 }"),
                 50, 47, kBlack));
}

TEST_F(StrokesGl, WeightIsInPixelsAtAnyDistanceEvenPastTheCamera) {
    const Image image = draw(
        "size = [100, 100]\nshape = [{ type = 'line', vertices = [[0, -0.5, -30], [0, -0.5, 30]], "
        "stroke_weight = 8 }]");
    for (const int y : {60, 99}) {
        EXPECT_TRUE(hasColor(image, 46, y, kWhite));
        EXPECT_TRUE(hasColor(image, 45, y, kBlack));
    }
    EXPECT_TRUE(hasColor(image, 50, 30, kBlack));
}

TEST_F(StrokesGl, AFeatherFadesInwards) {
    const Image image =
        drawFlat("{ type = 'line', vertices = [[-40, 0], [40, 0]], stroke_weight = 20, feather = 10 }");
    EXPECT_TRUE(hasColor(image, 50, 50, kWhite));
    EXPECT_TRUE(hasColor(image, 50, 56, {0.4, 0.4, 0.4, 1}));
}

TEST_F(StrokesGl, AnOutlineShowsOverItsOwnFacesButNotThroughThem) {
    const std::string box =
        "type = 'box', size = 40, rotate = [0, 30, 0], stroke = '#f00', stroke_weight = 4";
    const Image solid = drawFlat(fmt::format("{{ {}, fill = '#00f' }}", box));
    // The near vertical edge is at x = -7.3, and the hidden one at 7.3.
    for (const int x : {41, 42, 43}) EXPECT_TRUE(hasColor(solid, x, 50, kRed));
    EXPECT_TRUE(hasColor(solid, 57, 50, kBlue));
    EXPECT_TRUE(hasColor(drawFlat(fmt::format("{{ {}, fill = false }}", box)), 57, 50, kRed));
}

TEST_F(StrokesGl, ACatmullRomCurvePassesThroughItsPoints) {
    const Image image = drawFlat(
        "{ type = 'catmull_rom', vertices = [[-40, 0], [-20, 32], [20, 32], [40, 0]], stroke_weight = 3 }");
    EXPECT_TRUE(hasColor(image, 30, 18, kWhite));
    // Midway it is at (-p0 + 9 p1 + 9 p2 - p3) / 16.
    EXPECT_TRUE(hasColor(image, 50, 14, kWhite));
    EXPECT_TRUE(hasColor(image, 50, 18, kBlack));
}

TEST_F(StrokesGl, PointsAreRoundSquareOrSprites) {
    const std::string point = "type = 'points', vertices = [[0, 0]], stroke_weight = 20";
    EXPECT_NEAR(redArea(drawFlat(fmt::format("{{ {} }}", point))), std::numbers::pi * 100, 1);
    EXPECT_NEAR(redArea(drawFlat(fmt::format("{{ {}, stroke_cap = 'square' }}", point))), 400, 1);
    const Image sprite = noise({20, 20});
    save("sprite.png", sprite);
    EXPECT_TRUE(isWithin(
        1, sprite,
        filtered(drawFlat(fmt::format("{{ {}, texture = 'sprite.png' }}", point)), {"crop:40,40,20x20"})));
}

}  // namespace
}  // namespace fragmill::test
