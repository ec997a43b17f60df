#include "core/compare/compare.h"

#include <cmath>

#include "core/compare/diff_image.h"
#include "core/compare/ssim.h"
#include "core/image/convert.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

constexpr Color kGrey{0.4, 0.4, 0.4, 1};  // level 102

// Grey, but for a red of +2 at (1, 0) and (2, 0), and a blue of -10 at (7, 3).
Image blemished() {
    Image image = flat({10, 10}, kGrey);
    for (const int x : {1, 2}) image.setPixel(x, 0, {104 / 255.0, 0.4, 0.4, 1});
    image.setPixel(7, 3, {0.4, 0.4, 92 / 255.0, 1});
    return image;
}

bool passes(const Tolerance& tolerance) {
    return compareImages(flat({10, 10}, kGrey), blemished(), tolerance).passed;
}

TEST(Compare, ReportsTheCountTheWorstPixelAndPsnr) {
    const Comparison comparison = compareImages(flat({10, 10}, kGrey), blemished(), {});
    EXPECT_NEAR(comparison.psnr.value_or(0), 10 * std::log10(255.0 * 255 * 300 / (4 + 4 + 100)), 1e-9);
    EXPECT_EQ(comparison.describe(),
              "3 of 100 pixels over the tolerance (0 allowed); worst by 10 at 7,3: expected 102,102,102,255, "
              "actual 102,102,92,255; PSNR 52.57 dB");
    EXPECT_EQ(compareImages(blemished(), blemished(), {}).describe(), "identical in 100 pixels");
    EXPECT_FALSE(compareImages(flat({2, 3}, kGrey), flat({3, 2}, kGrey), {.levels = 255}).passed);
}

TEST(Compare, EachLimitIsInclusive) {
    EXPECT_TRUE(passes({.levels = 10}));
    EXPECT_FALSE(passes({.levels = 9.9}));
    EXPECT_TRUE(passes({.levels = 2, .maxFailing = FailureAllowance::parse("1")}));
    EXPECT_FALSE(passes({.levels = 1, .maxFailing = FailureAllowance::parse("2")}));
    EXPECT_TRUE(passes({.maxFailing = FailureAllowance::parse("3%")}));
    EXPECT_FALSE(passes({.maxFailing = FailureAllowance::parse("2.9%")}));
    EXPECT_TRUE(passes({.maxFailing = FailureAllowance::parse("100%"), .hardLimit = 10}));
    EXPECT_FALSE(passes({.maxFailing = FailureAllowance::parse("100%"), .hardLimit = 9}));
}

TEST(Compare, IgnoredRegionsMayOverlapAndOverhang) {
    const Tolerance masked{.ignored = {parseRect("7,3,50x1"), parseRect("0,0,2x2"), parseRect("1,0,2x1")}};
    EXPECT_TRUE(passes(masked));
    EXPECT_EQ(compareImages(blemished(), blemished(), masked).compared, 100 - 3 - 5);
    EXPECT_FALSE(passes({.ignored = {parseRect("0,0,99x99")}}));  // a check of nothing is no check
    EXPECT_FALSE(passes({.ignored = {parseRect("0,0,7x10"), parseRect("8,0,2x10")}}));
}

TEST(Compare, SeesAlphaHiddenColourAndTheSixteenthBit) {
    EXPECT_FALSE(compareImages(flat({1, 1}, kGrey), flat({1, 1}, {0.4, 0.4, 0.4, 254 / 255.0}), {}).passed);
    EXPECT_FALSE(compareImages(flat({1, 1}, {0, 0, 0, 0}), flat({1, 1}, {1, 0, 0, 0}), {}).passed);
    const Image nudged = flat({1, 1}, {0.4 + 1 / 65'535.0, 0.4, 0.4, 1}, Depth::Bits16);
    EXPECT_TRUE(compareImages(flat({1, 1}, kGrey), flat({1, 1}, kGrey, Depth::Bits16), {}).passed);
    EXPECT_FALSE(compareImages(flat({1, 1}, kGrey), nudged, {}).passed);
    EXPECT_TRUE(compareImages(flat({1, 1}, kGrey), nudged, {.levels = 0.01}).passed);
}

TEST(Ssim, FollowsItsFormula) {
    const Image image = noise({40, 30});
    EXPECT_NEAR(structuralSimilarity(image, image, {}), 1, 1e-9);
    // With no variance only the luminance term is left.
    EXPECT_NEAR(structuralSimilarity(flat({3, 20}, kGrey), flat({3, 20}, {0.2, 0.2, 0.2, 1}), {}),
                (0.16 + 1e-4) / (0.2 + 1e-4), 1e-9);
    // Against a flat mean, a checkerboard's variance of 0.04 leaves only the contrast term.
    Image checks = flat({21, 21}, {0.2, 0.2, 0.2, 1});
    for (int i = 0; i < 21 * 21; i += 2) checks.setPixel(i % 21, i / 21, {0.6, 0.6, 0.6, 1});
    EXPECT_NEAR(structuralSimilarity(checks, flat({21, 21}, kGrey), {}), 9e-4 / (0.04 + 9e-4), 1e-6);
}

TEST(DiffImage, MarksEachKindOfPixel) {
    const Image diff =
        drawDifferences(flat({10, 11}, kGrey), blemished(), {.levels = 2, .ignored = {{0, 8, 2, 2}}});
    EXPECT_TRUE(hasColor(diff, 7, 3, {1, 0, 0, 1}));
    EXPECT_TRUE(hasColor(diff, 1, 0, {1, 0.85, 0, 1}));
    EXPECT_TRUE(hasColor(diff, 5, 5, {0.22, 0.22, 0.22, 1}));
    EXPECT_TRUE(hasColor(diff, 1, 9, {0.11, 0.22, 0.57, 1}));
    EXPECT_TRUE(hasColor(diff, 1, 10, {1, 0, 1, 1}));
}

}  // namespace
}  // namespace fragmill::test
