#include "core/image/convert.h"
#include "core/support/text.h"
#include "filters/recipe/recipe.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

std::vector<std::vector<std::string>> chains() {
    return {{"vignette", "sepia"},
            {"sepia", "adjust:0.1:gamma=1.4", "posterize:7", "invert", "threshold:0.4"},
            {"edge:0.3", "sepia", "emboss", "vignette:1", "sharpen"},
            {"blur:1.2", "grayscale:0.5", "resize:45", "sharpen", "pixelate:3", "sepia"},
            {"crop:x=3:y=2", "vignette", "blur:3", "convolve:1,0,2,0,1:width=1"},
            {"resize:width=150:height=40:method=nearest", "pixelate:cells=20:sample=corner", "edge"}};
}

Image oneByOne(Image image, const std::vector<std::string>& steps) {
    for (const std::string& step : steps) image = decoded(encoded(filtered(image, {step}), "png"));
    return image;
}

TEST(ChainGl, NoStepsChangeNothing) {
    const Image input = noise({7, 5}, Depth::Bits16, Alpha::Varied);
    EXPECT_TRUE(isIdentical(input, filtered(input, {})));
}

TEST(ChainGl, EqualsItsStepsRunThroughFiles) {
    for (const Depth depth : {Depth::Bits8, Depth::Bits16}) {
        const Image input = noise({61, 38}, depth, Alpha::Varied);
        for (std::vector<std::string> steps : chains()) {
            steps.insert(steps.end(), {"life:2:style=history", "sepia"});
            EXPECT_TRUE(isIdentical(oneByOne(input.clone(), steps), filtered(input, steps)))
                << join(steps, " ");
        }
    }
}

TEST(ChainGl, KnowingThatAPictureIsOpaqueChangesNothing) {
    const Image unknown = noise({61, 38});
    Image known = unknown.clone();
    known.knownOpaque = true;
    for (const std::vector<std::string>& steps : chains())
        EXPECT_TRUE(isIdentical(filtered(unknown, steps), filtered(known, steps))) << join(steps, " ");
}

TEST(ChainGl, FusingNeverShowsOnALargeSampleOfColours) {
    const Image input = noise({1024, 1024});
    const std::vector<std::string> steps{"vignette", "sepia", "adjust:saturation=1.5", "grayscale:0.5"};
    EXPECT_TRUE(isIdentical(oneByOne(input.clone(), steps), filtered(input, steps)));
}

TEST(ChainGl, NeighbouringPerPixelStepsShareAPass) {
    PlanningCache cache;
    ChainBuilder builder({.size = {8, 8}}, cache);
    for (const Reads reads : {Reads::Pixel, Reads::Pixel, Reads::Neighbours, Reads::Pixel}) {
        builder.add({.step = reads == Reads::Pixel ? "point" : "window", .reads = reads});
    }
    const Chain chain = builder.finish();
    ASSERT_EQ(chain.size(), 2);
    EXPECT_EQ(chain[0]->name(), "point + point");
    EXPECT_EQ(chain[1]->name(), "window + point");
}

TEST(ChainGl, RepeatRunsAStepOnItsOwnResult) {
    const Image input = noise({20, 9});
    EXPECT_TRUE(isIdentical(oneByOne(input.clone(), std::vector<std::string>(15, "sepia:0.1")),
                            filtered(input, {"sepia:0.1:repeat=15"})));
    EXPECT_TRUE(isIdentical(filtered(input, {"edge", "edge", "edge"}), filtered(input, {"edge:repeat=3"})));
}

TEST(ChainGl, FloatDepthDoesNotRoundBetweenSteps) {
    const Image input = noise({20, 9});
    const std::vector<std::string> thereAndBack{"adjust:contrast=0.02", "adjust:contrast=50"};
    EXPECT_TRUE(isWithin(0.1, input, filtered(convertedTo(Depth::Float, input), thereAndBack)));
    EXPECT_FALSE(isWithin(10, input, filtered(input, thereAndBack)));
}

TEST(TilingGl, NeverShows) {
    for (const Depth depth : {Depth::Bits8, Depth::Bits16}) {
        const Image input = noise({131, 90}, depth, Alpha::Varied);
        for (const std::vector<std::string>& steps : chains()) {
            const Image whole = filtered(input, steps);
            const LoweredLimit limit(80);
            EXPECT_TRUE(isIdentical(whole, filtered(input, steps))) << join(steps, " ");
        }
    }
}

TEST(TilingGl, TiledStepsCanSurroundOneThatIsNot) {
    const Image input = noise({131, 90});
    const std::vector<std::string> steps{"resize:60", "life:2", "resize:200:method=nearest", "vignette"};
    const Image whole = filtered(input, steps);
    const LoweredLimit limit(64);
    EXPECT_TRUE(isIdentical(whole, filtered(input, steps)));
}

using TiledShaderGl = Sandbox;

TEST_F(TiledShaderGl, AShaderThatReadsOnlyItsOwnPixelOrItsNeighboursIsTiled) {
    write("own.frag", R"(void mainImage(out vec4 c, vec2 at) {
        vec2 uv = at / iResolution.xy; c = texture(iChannel0, uv) * uv.xyxy; })");
    write("near.frag", R"(uniform sampler2D texture; uniform vec2 texOffset; varying vec4 vertTexCoord;
        void main() { gl_FragColor = texture2D(texture, vertTexCoord.st + texOffset); })");
    const Image input = noise({131, 90});
    const Image whole = filtered(input, {"own.frag", "near.frag"});
    const LoweredLimit limit(64);
    EXPECT_TRUE(isIdentical(whole, filtered(input, {"own.frag", "near.frag"})));
}

TEST(TilingGl, AStepThatCannotBeTiledSaysSoWithTheNumbers) {
    const Image input = noise({131, 90});
    const LoweredLimit limit(64);
    EXPECT_EQ(errorOf([&] {
                  filtered(input, {"sepia", "life"});
              }),
              "life cannot be tiled, and 131x90 is beyond this device's limit of 64 pixels a side; resize or "
              "crop first");
    EXPECT_EQ(
        errorOf([&] {
            filtered(input, {"sepia", "blur:40", "edge"});
        }),
        "blur cannot be tiled: the smallest tile reads 131 pixels across, and this device's limit is 64");
}

TEST(TilingGl, ALargePanoramaPassesTheRealLimit) {
    const int width = executor().textureLimit() + 1001;
    const Image input = noise({width, 130});
    const std::string tail = fmt::format("crop:x={}", width / 2 - 900);
    const std::vector<std::string> steps{"emboss", "blur:3", "crop:x=100"};
    std::vector<std::string> cutFirst = steps;
    cutFirst.insert(cutFirst.begin(), tail);
    // The crop's offset shifts the blur's coarse grid, which is good to a level.
    EXPECT_TRUE(isWithin(1, filtered(input, cutFirst), filtered(filtered(input, steps), {tail})));
}

}  // namespace
}  // namespace fragmill::test
