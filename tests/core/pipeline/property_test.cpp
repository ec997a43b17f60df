#include "core/image/convert.h"
#include "core/pipeline/chain.h"
#include "core/support/text.h"
#include "filters/recipe/renderer.h"
#include "tests/support/chance.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

// What must hold for any chain, size, depth and texture limit. A failure names its seed and its steps.
namespace fragmill::test {
namespace {

// One that can be tiled, and that suits a picture of this size.
std::string anyStep(Chance& chance, Size size) {
    const int x = chance.between(0, size.width / 2);
    const int y = chance.between(0, size.height / 2);
    const Size other{chance.between(size.width / 2 + 1, size.width + 20),
                     chance.between(size.height / 2 + 1, size.height + 20)};
    return chance.among<std::string>({
        fmt::format("adjust:{}:contrast={}:gamma={}", chance.upTo(0.2), chance.upTo(2), 0.5 + chance.upTo(1)),
        fmt::format("blur:{}", chance.upTo(3.2)),
        fmt::format("convolve:1,0,2,-1,{}:width={}", chance.between(1, 4), chance.among({1, 5})),
        fmt::format("crop:{},{},{}x{}", x, y, size.width - x, size.height - y),
        fmt::format("edge:{}", chance.upTo(1)),
        "emboss",
        fmt::format("dither:{}", chance.between(2, 9)),
        "flatten:teal",
        fmt::format("flip:{}", chance.among({"horizontal", "vertical"})),
        fmt::format("levels:{}", chance.upTo(0.3)),
        fmt::format("lut:{}/examples/luts/teal-orange.cube", FRAGMILL_SOURCE),
        fmt::format("mask:{}/test_images/badge.png", FRAGMILL_SOURCE),
        "median",
        fmt::format("overlay:{}/test_images/badge.png:x={}", FRAGMILL_SOURCE, x),
        fmt::format("pad:{}", toString(other)),
        fmt::format("rotate:{}", chance.among({90, 180, 270, chance.between(-50, 50)})),
        fmt::format("thumbnail:{}", toString(other)),
        fmt::format("grayscale:{}", chance.upTo(1)),
        "invert",
        fmt::format("pixelate:{}:sample={}", chance.between(1, 5), chance.among({"mean", "corner"})),
        fmt::format("posterize:{}", chance.between(2, 40)),
        fmt::format("resize:width={}:height={}:method={}", other.width, other.height,
                    chance.among({"lanczos", "nearest"})),
        "sepia",
        fmt::format("sharpen:{}", chance.upTo(2)),
        fmt::format("threshold:{}", chance.upTo(1)),
        fmt::format("vignette:{}", chance.upTo(1)),
    });
}

class AnyChainGl : public testing::TestWithParam<int> {};

TEST_P(AnyChainGl, EqualsItsStepsOneByOneHoweverItIsTiled) {
    Chance chance(GetParam());
    const Size size{chance.among({1, 5, chance.between(90, 170), chance.between(90, 170)}),
                    chance.among({2, chance.between(90, 130), chance.between(90, 130)})};
    const Image input =
        noise(size, static_cast<Depth>(GetParam() % 3), chance.among({Alpha::Opaque, Alpha::Varied}));
    std::vector<std::string> steps;
    Image expected = input.shared();
    for (int count = chance.between(2, 4); count > 0; --count) {
        expected = filtered(expected, {steps.emplace_back(anyStep(chance, expected.size()))});
    }
    SCOPED_TRACE(toString(size) + " " + join(steps, " "));
    // Floats are not rounded between steps, so a compiler may reorder the arithmetic of fused ones. A
    // thousandth of a level is about thirty units in the last place.
    const Image whole = filtered(input, steps);
    EXPECT_TRUE(isWithin(input.depth() == Depth::Float ? 0.001 : 0, expected, whole));

    const LoweredLimit limit(chance.between(84, 110));
    const FrameFilter filter =
        Renderer(Recipe({.steps = steps}, RunContext::silent()), device()).startSequence();
    EXPECT_TRUE(isIdentical(whole, filter.apply(inUnevenBands(input, GetParam()), {}).whole()));
}

INSTANTIATE_TEST_SUITE_P(Seeded, AnyChainGl, testing::Range(0, 40));

Workspace freshWorkspace() {
    return {std::make_shared<ContextPool>(device(), 1), RunContext::silent()};
}

TEST(SideInputGl, IsTiledByItsOwnFootprint) {
    const auto side = std::make_shared<const Image>(noise({150, 100}, Depth::Bits8, Alpha::Varied, 7));
    const Workspace workspace = freshWorkspace();
    ChainBuilder builder({.size = {131, 90}}, workspace.contexts().planningCache());
    builder.add({.step = "shifted",
                 .function = "shifted",
                 .source = "vec4 shifted(vec4 color) { return fetchSide(pixel + ivec2(13, 5)); }",
                 .alpha = AlphaEffect::Any,
                 .side = SideInput{side, [](Rect tile) { return tile.moved(13, 5); }}});
    const LoweredLimit limit(40);
    EXPECT_TRUE(isIdentical(cropped(*side, {13, 5, 131, 90}),
                            runChain(workspace, builder.finish(), noise({131, 90})).whole()));
}

TEST(StepCache, KeepsOneValueForEachHandleAndItsCopies) {
    const CacheHandle<std::string> first;
    const CacheHandle<std::string> second;
    StepCache cache;
    cache.get(first, "made") += " once";
    EXPECT_EQ(cache.get(CacheHandle(first), "made again"), "made once");
    EXPECT_EQ(cache.get(second), "");
    EXPECT_EQ(StepCache().get(first), "");
}

TEST(PassBuffers, LastAsLongAsTheyAskTo) {
    const PassBuffer brief{.size = {2, 2}};
    PassBuffer lasting{.size = {2, 2}, .lifetime = PassBuffer::Lifetime::Sequence};
    PassBuffers buffers;
    for (const PassBuffer& buffer : {brief, lasting}) buffers.write(buffer, {.shape = {.picture = {2, 2}}});
    EXPECT_NE(buffers.read(brief), nullptr);
    buffers.startFrame();
    EXPECT_EQ(buffers.read(brief), nullptr);
    EXPECT_NE(buffers.read(lasting), nullptr);
    lasting.size = {3, 2};
    EXPECT_EQ(buffers.read(lasting), nullptr);
}

}  // namespace
}  // namespace fragmill::test
