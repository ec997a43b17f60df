#include <fmt/format.h>

#include "core/support/vector_width.h"
#include "filters/recipe/renderer.h"
#include "tests/support/chance.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

// A stage gives the same pixels on the processor as its shaders do. A failure names its seed and its step.
namespace fragmill::test {
namespace {

using testing::HasSubstr;
using testing::Not;

Image drawnByShaders(const Image& input, const std::string& step) {
    const LoweredLimit limit(4096);
    return filtered(input, {step});
}

void expectShadersPixels(const Image& input, const std::string& step, int seed) {
    SCOPED_TRACE(
        fmt::format("{} of {} at depth {}", step, toString(input.size()), static_cast<int>(input.depth())));
    const Image expected = drawnByShaders(input, step);
    EXPECT_TRUE(isIdentical(expected, filtered(input, {step})));

    const NarrowVectors narrow;
    const FrameFilter filter =
        Renderer(Recipe({.steps = {step}}, RunContext::silent()), device()).startSequence();
    EXPECT_TRUE(isIdentical(expected, filter.apply(inUnevenBands(input, seed), {}).whole()));
}

Image anyNoise(Chance& chance, Size size, Depth depth) {
    Image image = noise(size, depth, chance.among({Alpha::Opaque, Alpha::Varied}),
                        static_cast<std::uint64_t>(chance.between(1, 1000)));
    image.knownOpaque = isOpaque(image) && chance.between(0, 3) > 0;
    return image;
}

std::string anyColor(Chance& chance) {
    return fmt::format("{},{},0.7,{}", chance.upTo(1), chance.upTo(1),
                       chance.among({0.0, 1.0, chance.upTo(1)}));
}

// A sum that is taken in another order changes a few pixels in 100,000 at 8 bits, and 256 times as many
// at 16.
class LargeSums : public testing::TestWithParam<int> {};

TEST_P(LargeSums, AreTheShaders) {
    Chance chance(GetParam());
    const Size size{chance.between(300, 420), chance.between(250, 330)};
    const Depth depth = chance.among({Depth::Bits8, Depth::Bits16});
    const std::string box = toString({chance.between(9, 500), chance.between(9, 400)});
    expectShadersPixels(anyNoise(chance, size, depth),
                        fmt::format("blur:{}", chance.upTo(chance.among({2.5, 30.0}))), GetParam());
    expectShadersPixels(anyNoise(chance, size, depth),
                        fmt::format("resize:{}:fit={}", box, chance.among({"stretch", "cover"})), GetParam());
    expectShadersPixels(anyNoise(chance, size, Depth::Bits8),
                        fmt::format("rotate:{}:color={}:expand={}", chance.upTo(chance.among({-5.0, 359.0})),
                                    anyColor(chance), chance.among({true, false})),
                        GetParam());
}

INSTANTIATE_TEST_SUITE_P(Seeded, LargeSums, testing::Range(0, 12));

// Sides around the widths of vectors and of windows. On softpipe, this shows that its own sums are kept.
class SmallPicturesGl : public testing::TestWithParam<int> {};

TEST_P(SmallPicturesGl, GetTheShadersPixels) {
    Chance chance(GetParam());
    const auto side = [&] { return chance.among({1, 2, chance.between(3, 18), chance.between(19, 70)}); };
    const Size size{side(), side()};
    const Image input = anyNoise(chance, size, chance.among({Depth::Bits8, Depth::Bits8, Depth::Bits16}));
    const int x = chance.between(0, size.width - 1);
    const int y = chance.between(0, size.height - 1);
    for (const std::string& step : {
             fmt::format("blur:{}", chance.upTo(8)),
             fmt::format("crop:{},{},{}x{}", x, y, chance.between(1, size.width - x),
                         chance.between(1, size.height - y)),
             fmt::format("flip:{}", chance.among({"horizontal", "vertical"})),
             fmt::format("median:{}", input.depth() == Depth::Bits8 ? chance.among({3, 3, 5}) : 1),
             fmt::format("pad:{}:color={}", toString({side(), side()}), anyColor(chance)),
             fmt::format("pixelate:{}:sample={}", chance.between(1, 9), chance.among({"mean", "corner"})),
             fmt::format("resize:width={}:height={}:method={}", side(), side(),
                         chance.among({"lanczos", "nearest"})),
             fmt::format("rotate:{}", chance.among({90, 180, 270, chance.between(1, 359)})),
         }) {
        expectShadersPixels(input, step, GetParam());
    }
}

INSTANTIATE_TEST_SUITE_P(Seeded, SmallPicturesGl, testing::Range(0, 16));

// Only a colour whose luma lies halfway between two levels can tell one order of additions from another.
TEST(GrayscaleGl, RoundsEveryTieAsTheShaderDoes) {
    std::vector<std::uint8_t> samples;
    for (int red = 0; red <= UINT8_MAX; ++red) {
        for (int green = 0; green <= UINT8_MAX; ++green) {
            for (int blue = 0; blue <= UINT8_MAX; ++blue) {
                if ((299 * red + 587 * green + 114 * blue) % 1000 != 500) continue;
                for (const int sample : {red, green, blue, red ^ blue})
                    samples.push_back(static_cast<std::uint8_t>(sample));
            }
        }
    }
    constexpr int kWidth = 101;
    const int height = divideRoundingUp(static_cast<int>(samples.size()), kWidth * Image::kChannels);
    samples.resize(static_cast<std::size_t>(height) * kWidth * Image::kChannels);
    expectShadersPixels(imageFromRows(samples.data(), {kWidth, height}, Depth::Bits8), "grayscale", 1);
}

TEST(ProcessorPaths, ThatOnlyMoveOrComparePixelsStartNoDevice) {
    const std::shared_ptr<Device> idle = Device::make(gl::DeviceKind::Software);
    const Recipe recipe({.steps = {"crop:30x20", "flip", "rotate:90", "pad:margin=2", "median",
                                   "resize:200%:method=nearest"}},
                        RunContext::silent());
    EXPECT_EQ(Renderer(recipe, idle).startSequence().apply(noise({40, 40}), {}).whole().size(),
              (Size{48, 68}));
    EXPECT_FALSE(idle->hasStarted());
}

using ProcessorPathChoice = Sandbox;

TEST_F(ProcessorPathChoice, FollowsTheDevice) {
    save("in.png", noise({40, 30}));
    const std::string command =
        " FRAGMILL_DEVICE=software fragmill apply in.png -f blur:2 -f resize:20 -f rotate:3 -f grayscale -v "
        "-o out.png";
    EXPECT_THAT(sh("GALLIUM_DRIVER=llvmpipe" + command).err,
                testing::AllOf(HasSubstr("llvmpipe"), Not(HasSubstr("compiled"))));
    for (const std::string& drawing :
         {"GALLIUM_DRIVER=softpipe" + command, command + " --texture-limit 4096"}) {
        const std::string printed = sh(drawing).err;
        for (const char* step : {"blur", "rotate", "grayscale"})
            EXPECT_THAT(printed, HasSubstr(fmt::format("compiled {}", step))) << drawing;
    }
}

}  // namespace
}  // namespace fragmill::test
