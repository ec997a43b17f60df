#include <cmath>

#include "core/color/conversion.h"
#include "core/color/profile.h"
#include "core/image/convert.h"
#include "tests/reference/hdr.h"
#include "tests/reference/pixels.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

using testing::HasSubstr;

struct HdrCase {
    const char* name;  // zscale's
    TransferFunction transfer;
    Color (*light)(const Color&);
};

class Hdr : public Sandbox, public testing::WithParamInterface<HdrCase> {
protected:
    static ColorEncoding encoding() { return {.cicp = Cicp{Primaries::Bt2020, GetParam().transfer}}; }

    static Image signal(Depth depth = Depth::Bits16, Alpha alpha = Alpha::Opaque) {
        Image image = noise({21, 13}, depth, alpha);
        image.metadata.color = encoding();
        return image;
    }

    static Image converted(const Image& image, const ColorEncoding& target) {
        return convertColors(image.shared(), target, RunContext::silent()).whole();
    }

    static Image expectedSdr(const Image& image, double peak = 1000) {
        return reference::generate(image.size(), image.depth(), [&](int x, int y) {
            return reference::toneMapped(GetParam().light(image.pixel(x, y)), peak);
        });
    }
};

TEST_P(Hdr, IsToneMappedAsTheReferenceDoesItAtEveryDepth) {
    for (const Depth depth : {Depth::Bits8, Depth::Bits16, Depth::Float}) {
        const Image image = signal(depth, Alpha::Varied);
        const Image sdr = converted(image, {});
        EXPECT_EQ(sdr.depth(), depth);
        EXPECT_EQ(sdr.metadata.color, ColorEncoding{});
        EXPECT_TRUE(isWithin(depth == Depth::Bits8 ? 1 : 0.15, expectedSdr(image), sdr));
    }
}

TEST_P(Hdr, FollowsThePeakThatAPqFileStates) {
    Image image = signal();
    image.metadata.color.peakLuminance = 4000;
    const double peak = GetParam().transfer == TransferFunction::Pq ? 4000 : 1000;
    EXPECT_TRUE(isWithin(0.15, expectedSdr(image, peak), converted(image, {})));
    const Bytes png = encoded(image, "png");
    EXPECT_NE(asText(png).find("cLLI\x02\x62\x5A"), std::string_view::npos);  // 40,000,000
    EXPECT_EQ(decoded(png).metadata.color.peakLuminance, 4000);
}

// zimg applies HLG's system gamma to each channel, which agrees with BT.2100 only for greys.
TEST_P(Hdr, GivesTheLightThatZscaleGives) {
    Image image = signal();
    if (GetParam().transfer == TransferFunction::Hlg) {
        image = reference::perChannel(image, [](int x, int, std::size_t) { return x / 20.0; });
        image.metadata.color = encoding();
    }
    save("in.png", image);
    const double white = GetParam().transfer == TransferFunction::Pq ? 203 : 1000;
    run(fmt::format(
        "fragmill apply in.png -o ours.exr && ffmpeg -v error -i in.png -vf format=gbrp16le,zscale=tin={}:"
        "pin=bt2020:min=gbr:rin=full:t=linear:p=bt709:m=gbr:r=full:npl={}:agamma=0,format=gbrpf32le "
        "theirs.exr",
        GetParam().name, white));
    const Image ours = readImage("ours.exr");
    const Image theirs = readImage("theirs.exr");
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            const Color light = ours.pixel(x, y);
            const double tolerance = 0.001 * std::max({light[0], light[1], light[2], 0.01});
            for (std::size_t c = 0; c < 3; ++c)
                ASSERT_NEAR(light[c], theirs.pixel(x, y)[c] * white / 203, tolerance);
        }
    }
}

TEST_P(Hdr, HoldsSdrWithItsWhiteAt203Nits) {
    const Image white = converted(flat({1, 1}, {1, 1, 1, 1}), encoding());
    EXPECT_NEAR(GetParam().light(white.pixel(0, 0))[1], 203, 0.05);

    const Color orange = reference::inBt709(
        GetParam().light(converted(flat({1, 1}, {1, 0.5, 0, 1}, Depth::Float), encoding()).pixel(0, 0)));
    EXPECT_NEAR(orange[0], 203, 0.05);
    EXPECT_NEAR(orange[1], 203 * 0.21404, 0.05);
    EXPECT_NEAR(orange[2], 0, 0.05);
}

TEST_P(Hdr, StaysInOutputsThatDescribeItAndIsToneMappedForTheOthers) {
    const Image image = signal();
    save("in.png", image);
    for (const std::string name : {"a.png", "a.avif", "a.jxl"}) {
        EXPECT_THAT(sh("fragmill apply in.png --quality 100 -o " + name).err, Not(HasSubstr("tone-mapped")));
        EXPECT_EQ(readImage(name).metadata.color, encoding()) << name;
        EXPECT_TRUE(isWithin(0.1, image, readImage(name))) << name;
    }
    for (const std::string name : {"a.tif", "a.ppm", "a.y4m"}) {
        EXPECT_THAT(sh("fragmill apply in.png -o " + name).err, HasSubstr("it is tone-mapped to sRGB"));
        EXPECT_TRUE(isWithin(0.15, expectedSdr(image), readImage(name))) << name;
    }
    EXPECT_EQ(sh("fragmill apply in.png --profile srgb -o b.png").err, "");
    EXPECT_EQ(readImage("b.png").metadata.color, ColorEncoding{});
    EXPECT_TRUE(isWithin(0.15, expectedSdr(image), readImage("b.png")));
}

TEST_P(Hdr, KeepsColoursBeyondSrgbOnTheWayToAWiderProfile) {
    Image green = flat({1, 1}, {0, 0.4, 0, 1}, Depth::Float);
    green.metadata.color = encoding();
    const Color wide =
        converted(green,
                  {.iccProfile = profileFor({Primaries::Bt2020, TransferFunction::Linear}, ColorModel::Rgb)})
            .pixel(0, 0);
    EXPECT_NEAR(wide[0], 0, 1e-4);
    EXPECT_NEAR(wide[1], GetParam().light({0, 0.4, 0, 1})[1] / 203, 1e-4);
}

INSTANTIATE_TEST_SUITE_P(Signals, Hdr,
                         testing::Values(HdrCase{"smpte2084", TransferFunction::Pq, reference::lightOfPq},
                                         HdrCase{"arib-std-b67", TransferFunction::Hlg,
                                                 reference::lightOfHlg}),
                         [](const auto& signal) { return signal.index == 0 ? "Pq" : "Hlg"; });

}  // namespace
}  // namespace fragmill::test
