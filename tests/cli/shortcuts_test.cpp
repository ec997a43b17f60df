#include <fmt/format.h>

#include "core/codec/reading.h"
#include "core/color/profile.h"
#include "core/image/convert.h"
#include "core/image/moves.h"
#include "core/image/read_ahead.h"
#include "tests/support/chance.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

// Work that a result does not need is left out, and the result does not show it.
namespace fragmill::test {
namespace {

using testing::HasSubstr;

using Shortcuts = Sandbox;

TEST_F(Shortcuts, ACropOfAJpegIsThatPartOfTheWholePicture) {
    save("in.ppm", noise({203, 181}));
    Chance chance(1);
    for (const char* coding :
         {"-sample 1x1", "-sample 2x2", "-sample 2x1", "-sample 1x2", "-sample 4x1", "-sample 4x2",
          "-grayscale", "-grayscale -sample 2x2", "-restart 1", "-progressive", "-arithmetic"}) {
        run(fmt::format("cjpeg {0} in.ppm > in.jpg && djpeg -rgb in.jpg > whole.ppm", coding));
        const Image whole = readImage("whole.ppm");
        for (int i = 0; i < 12; ++i) {
            const int x = chance.between(0, 202);
            const int y = chance.between(0, 180);
            const Rect region{x, y, chance.among({1, 203 - x, chance.between(1, 203 - x)}),
                              chance.among({1, 181 - y, chance.between(1, 181 - y)})};
            ImageStream picture =
                openFrames("in.jpg", {.run = RunContext::silent()}).frames->next().value().picture;
            EXPECT_TRUE(isIdentical(cropped(whole, region), cropped(std::move(picture), region).whole()))
                << coding << " at " << x << "," << y << "," << toString(region.size());
        }
    }
}

TEST_F(Shortcuts, AJpegIsDecodedOnlyAroundACrop) {
    save("in.jpg", noise({400, 300}));
    ImageStream picture =
        readAhead(openFrames("in.jpg", {.run = RunContext::silent()}).frames->next().value().picture);
    EXPECT_EQ(picture.narrowTo({100, 50, 20, 10}), Rect::between(88, 40, 128, 68));
}

TEST_F(Shortcuts, ACropStillFindsDamageBelowIt) {
    save("in.jpg", noise({400, 300}));
    const Outcome outcome =
        sh("head -c -2000 in.jpg > cut.jpg; fragmill apply cut.jpg -f crop:10x10 -o out.png");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("cut.jpg: cannot read the JPEG: the file is truncated"));
}

TEST_F(Shortcuts, AGreyResultIsStoredInOneChannelWithThePixelsOfThree) {
    save("in.png", noise({50, 40}));
    for (const char* steps : {"-f grayscale", "-f threshold", "-f emboss -f blur:1 -f thumbnail:30"}) {
        for (const char* format : {"jpg", "png"}) {
            // The last step changes nothing, and promises nothing.
            run(fmt::format(
                "fragmill apply in.png {0} -o one.{1}; fragmill apply in.png {0} -f sepia:0 -o three.{1}",
                steps, format));
            const Image one = readImage(fmt::format("one.{}", format));
            const Image three = readImage(fmt::format("three.{}", format));
            EXPECT_TRUE(one.metadata.wasGrey && !three.metadata.wasGrey) << steps << " to " << format;
            EXPECT_TRUE(isIdentical(three, one)) << steps << " to " << format;
        }
    }
}

TEST_F(Shortcuts, AResultThatMayHaveColourKeepsItsChannels) {
    save("in.png", noise({50, 40}, Depth::Bits8, Alpha::Varied));
    Image tagged = noise({50, 40});
    tagged.metadata.color.iccProfile = adobeRgbProfile();
    save("tagged.jpg", tagged);
    for (const char* words : {"in.png -f grayscale:0.9", "in.png -f grayscale -f pad:margin=2:color=red",
                              "in.png -f grayscale --background red", "tagged.jpg -f grayscale"}) {
        run(fmt::format("fragmill apply {} -o out.jpg", words));
        EXPECT_FALSE(readImage("out.jpg").metadata.wasGrey) << words;
    }
}

TEST_F(Shortcuts, AnOverlayThatIsDrawnInItsOwnRectangleIsThatOfAWholePass) {
    save("logo.png", noise({37, 29}, Depth::Bits8, Alpha::Varied, 2));
    const Image under = noise({131, 90}, Depth::Bits8, Alpha::Varied);
    for (const auto& [x, y] : {std::pair{0, 0}, {-20, -9}, {45, 30}, {110, 70}, {200, 5}}) {
        const std::string step = fmt::format("overlay:logo.png:at=top-left:x={}:y={}", x, y);
        // An overlay that covers most of its picture is drawn over all of it.
        Image expected = under.clone();
        const Rect covered = Rect{x, y, 37, 29}.clippedTo(Rect::of(under.size()));
        if (!covered.empty()) {
            const Image part = filtered(
                cropped(under, covered),
                {fmt::format("overlay:logo.png:at=top-left:x={}:y={}", x - covered.x, y - covered.y)});
            for (int row = 0; row < part.height(); ++row)
                std::ranges::copy(part.row<std::uint8_t>(row), expected.address(covered.x, covered.y + row));
        }
        EXPECT_TRUE(isIdentical(expected, filtered(under, {step}))) << step;
        const LoweredLimit limit(18);
        EXPECT_TRUE(isIdentical(expected, filtered(under, {step}))) << step;
    }
}

}  // namespace
}  // namespace fragmill::test
