#include "core/compare/diff_image.h"

#include <cmath>

#include "core/compare/forgive.h"

namespace fragmill {
namespace {

constexpr Color kFailing{1, 0, 0, 1};
constexpr Color kTolerated{1, 0.85, 0, 1};
constexpr Color kOnOneSide{1, 0, 1, 1};

double levelsApart(const Color& a, const Color& b) {
    double largest = 0;
    for (std::size_t c = 0; c < a.size(); ++c) largest = std::max(largest, std::abs(a[c] - b[c]));
    return largest * Tolerance::kMostLevels;
}

}  // namespace

Image drawDifferences(const Image& expected, const Image& actual, const Tolerance& tolerance) {
    // Far below one 16-bit step, and far above the rounding of a division.
    constexpr double kNoise = 1e-6;
    const Rect shared = Rect::of(expected.size()).clippedTo(Rect::of(actual.size()));
    Image diff(Rect::of(expected.size()).joinedWith(Rect::of(actual.size())).size(), Depth::Bits8);
    const Image judged = forgive(expected, actual, tolerance).image;
    const auto dimmed = [&](int x, int y) { return 0.1 + 0.3 * lumaOverBlack(expected.pixel(x, y)); };
    for (int y = 0; y < diff.height(); ++y) {
        const int sharedWidth = y < shared.height ? shared.width : 0;
        int x = 0;
        const auto markIgnoredUpTo = [&](int end) {
            for (; x < end; ++x) {
                diff.setPixel(x, y, {dimmed(x, y) / 2, dimmed(x, y), dimmed(x, y) + 0.35, 1});
            }
        };
        for (const Rect span : tolerance.comparedSpans(y, sharedWidth)) {
            for (markIgnoredUpTo(span.x); x < span.right(); ++x) {
                const double levels = levelsApart(expected.pixel(x, y), actual.pixel(x, y)) - kNoise;
                const double grey = dimmed(x, y);
                const bool fails = levelsApart(expected.pixel(x, y), judged.pixel(x, y)) - kNoise >
                                   std::min(tolerance.levels, tolerance.hardLimit.value_or(tolerance.levels));
                diff.setPixel(x, y, fails ? kFailing : levels > 0 ? kTolerated : Color{grey, grey, grey, 1});
            }
        }
        for (markIgnoredUpTo(sharedWidth); x < diff.width(); ++x) diff.setPixel(x, y, kOnOneSide);
    }
    diff.knownOpaque = true;
    return diff;
}

}  // namespace fragmill
