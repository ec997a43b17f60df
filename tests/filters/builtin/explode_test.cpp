#include <cmath>

#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

// The centre of what is visible, in pixels.
std::pair<double, double> centreOf(const Image& image) {
    double weight = 0;
    std::pair<double, double> sum;
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            const double alpha = image.pixel(x, y)[3];
            sum = {sum.first + alpha * (x + 0.5), sum.second + alpha * (y + 0.5)};
            weight += alpha;
        }
    }
    return {sum.first / weight, sum.second / weight};
}

TEST(ExplodeGl, StartsAsTheInput) {
    const Image input = noise({37, 23}, Depth::Bits8, Alpha::Varied);
    EXPECT_TRUE(isIdentical(input, filtered(input, {"explode:0:trails=3"})));
    const Image opaque = noise({37, 23});
    EXPECT_TRUE(isWithin(1, opaque, filtered(opaque, {"explode:1e-7:pieces=5"})));
}

TEST(ExplodeGl, APieceFollowsTheEquationOfMotion) {
    // Only one piece of the 10 x 10 shows: the one centred on (90, 50).
    Image input = flat({200, 200}, {0, 0, 0, 0});
    for (int i = 0; i < 400; ++i) input.setPixel(80 + i % 20, 40 + i / 20, {1, 1, 1, 1});
    for (const double friction : {0.0, 1e-6, 0.15, 0.25, 4.0}) {
        // Integrated in small steps, not by the closed form that the shader uses.
        std::array position{90.0, 50.0};
        std::array velocity{1.2 * (90 - 100), 1.2 * (50 - 100)};
        constexpr double kStep = 1e-4;
        for (int i = 0; i < 5000; ++i) {
            velocity = {velocity[0] - friction * velocity[0] * kStep,
                        velocity[1] + (3 * 200 - friction * velocity[1]) * kStep};
            position = {position[0] + velocity[0] * kStep, position[1] + velocity[1] * kStep};
        }
        const auto [x, y] = centreOf(filtered(
            input,
            {fmt::format("explode:0.5:pieces=10:friction={}:gravity=3:speed=1.2:scatter=0", friction)}));
        // A spinning square's edges fall on whole pixels.
        EXPECT_NEAR(x, position[0], 0.3) << friction;
        EXPECT_NEAR(y, position[1], 0.3) << friction;
    }
}

TEST(ExplodeGl, TheSeedChoosesTheBlastAndTrailsAddToIt) {
    const Image input = noise({48, 48});
    const Image blast = filtered(input, {"explode:0.4:seed=3"});
    EXPECT_TRUE(isIdentical(blast, filtered(input, {"explode:0.4:seed=3"})));
    EXPECT_FALSE(isWithin(100, blast, filtered(input, {"explode:0.4:seed=4"})));

    // One piece falls by 0.5 * 4 * t * t heights: 24 pixels now, and 6 when its trail was left.
    const Image trailed =
        filtered(flat({48, 48}, {1, 0, 0, 1}),
                 {"explode:0.5:pieces=1:friction=0:gravity=4:scatter=0:spin=0:trails=1:trail_gap=0.25"});
    EXPECT_TRUE(hasColor(trailed, 20, 5, {0, 0, 0, 0}));
    EXPECT_TRUE(hasColor(trailed, 20, 7, {1, 0, 0, 0.5}));
    EXPECT_TRUE(hasColor(trailed, 20, 25, {1, 0, 0, 1}));
}

}  // namespace
}  // namespace fragmill::test
