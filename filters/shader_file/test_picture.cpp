#include "filters/shader_file/test_picture.h"

#include <array>
#include <cmath>
#include <numbers>

#include "filters/host/terminal.h"

namespace fragmill {
namespace {

// The text is on the left. On the right are strips, each a function of the pixel within it.
constexpr int kTextWidth = 144;
constexpr Size kStrip{kTestPictureSize.width - kTextWidth, 24};

Color greyOf(double level) {
    return {level, level, level, 1};
}

double shareOfStrip(int x) {
    return x / (kStrip.width - 1.0);
}

Color colorBars(int x, int /*y*/) {
    constexpr std::array<Color, 7> kBars{
        {{1, 0, 0, 1}, {1, 1, 0, 1}, {0, 1, 0, 1}, {0, 1, 1, 1}, {0, 0, 1, 1}, {1, 0, 1, 1}, {1, 1, 1, 1}}};
    return kBars.at(static_cast<std::size_t>(x) * kBars.size() / kStrip.width);
}

Color greyRamps(int x, int y) {
    constexpr int kSteps = 7;
    const int step = x * kSteps / kStrip.width;
    return greyOf(y < kStrip.height / 2 ? shareOfStrip(x) : 1 - step / (kSteps - 1.0));
}

// Checks of one pixel, and then rings that grow finer.
Color fineDetail(int x, int y) {
    if (x < kStrip.height) return greyOf((x + y) % 2);
    const double radius = std::hypot(x - 0.6 * kStrip.width, y - 0.5 * kStrip.height);
    return greyOf(0.5 + 0.5 * std::cos(radius * radius / 36));
}

Color hueAt(int x, double lightness, double saturation) {
    const auto channel = [&](double phase) {
        return lightness + saturation * std::cos(2 * std::numbers::pi * (shareOfStrip(x) - phase));
    };
    return {channel(0), channel(1.0 / 3), channel(2.0 / 3), 1};
}

Color lightColors(int x, int y) {
    return hueAt(x, 0.8 - 0.3 * y / kStrip.height, 0.2);
}

Color darkColors(int x, int y) {
    const double lightness = 0.5 - 0.4 * y / kStrip.height;
    return hueAt(x, lightness, 0.8 * lightness);
}

// Transparent black, a hidden colour, half transparency, and a ramp of alpha.
Color transparency(int x, int /*y*/) {
    constexpr int kPatch = kStrip.width / 4;
    constexpr std::array<Color, 3> kPatches{{{0, 0, 0, 0}, {0.2, 0.8, 0.4, 0}, {1, 0.5, 0.1, 0.5}}};
    const auto patch = static_cast<std::size_t>(x / kPatch);
    return patch < kPatches.size() ? kPatches.at(patch) : Color{0.3, 0.6, 1, (x % kPatch + 1.0) / kPatch};
}

}  // namespace

Image testPicture() {
    constexpr std::array kStrips{colorBars, greyRamps, lightColors, darkColors, fineDetail, transparency};
    static_assert(kStrips.size() * kStrip.height == kTestPictureSize.height);
    Image image(kTestPictureSize, Depth::Bits8);
    for (int y = 0; y < image.height(); ++y) {
        const auto strip = kStrips.at(static_cast<std::size_t>(y / kStrip.height));
        for (int x = 0; x < image.width(); ++x)
            image.setPixel(x, y,
                           x < kTextWidth ? terminalTextAt(x, y) : strip(x - kTextWidth, y % kStrip.height));
    }
    return image;
}

}  // namespace fragmill
