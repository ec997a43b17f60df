#include "core/compare/compare.h"

#include <array>
#include <cmath>
#include <cstring>

#include "core/compare/forgive.h"
#include "core/image/convert.h"
#include "core/support/error.h"
#include "core/support/text.h"
#include "core/support/vectorize.h"

namespace fragmill {
namespace {

// In samples.
struct SpanDifference {
    std::int64_t failing = 0;
    double largest = 0;
    double squares = 0;
};

template <typename Sample>
Sample distance(Sample a, Sample b) {
    return static_cast<Sample>(std::max(a, b) - std::min(a, b));
}

template <typename Sample>
Sample pixelDistance(const Sample* a, const Sample* b) {
    return std::max(std::max(distance(a[0], b[0]), distance(a[1], b[1])),
                    std::max(distance(a[2], b[2]), distance(a[3], b[3])));
}

template <typename Sample>
SpanDifference measureSamples(const Sample* a, const Sample* b, std::size_t count, Sample allowed) {
    using Square = std::conditional_t<std::is_integral_v<Sample>, std::uint32_t, double>;
    std::conditional_t<std::is_integral_v<Sample>, std::uint64_t, double> squares = 0;
    for (std::size_t i = 0; i < count; ++i) squares += Square{distance(a[i], b[i])} * distance(a[i], b[i]);
    Sample largest = 0;
    std::uint32_t failing = 0;
    for (std::size_t i = 0; i < count; i += 4) {
        const Sample difference = pixelDistance(a + i, b + i);
        largest = std::max(largest, difference);
        failing += difference > allowed ? 1 : 0;
    }
    return {failing, static_cast<double>(largest), static_cast<double>(squares)};
}

template <typename Sample>
constexpr double kSamplesPerLevel = kFullScale<Sample> / Tolerance::kMostLevels;

FRAGMILL_VECTORIZED SpanDifference measureSpan(const Image& expected, const Image& actual, Rect span,
                                               double allowedLevels) {
    return withSampleType(expected.depth(), [&]<typename Sample>(Sample) {
        const auto* a = reinterpret_cast<const Sample*>(expected.address(span.x, span.y));
        const auto* b = reinterpret_cast<const Sample*>(actual.address(span.x, span.y));
        const std::size_t count = static_cast<std::size_t>(span.width) * Image::kChannels;
        if (std::memcmp(a, b, count * sizeof(Sample)) == 0) return SpanDifference{};
        return measureSamples(a, b, count, static_cast<Sample>(allowedLevels * kSamplesPerLevel<Sample>));
    });
}

template <typename Sample>
WorstPixel findWorst(const Image& expected, const Image& actual, Rect span, double largest) {
    const auto samplesAt = [&](const Image& image, int x) {
        return reinterpret_cast<const Sample*>(image.address(x, span.y));
    };
    WorstPixel worst{span.x, span.y, largest / kSamplesPerLevel<Sample>};
    while (pixelDistance(samplesAt(expected, worst.x), samplesAt(actual, worst.x)) < largest) ++worst.x;
    for (std::size_t c = 0; c < Image::kChannels; ++c) {
        worst.expected.at(c) = samplesAt(expected, worst.x)[c] / kSamplesPerLevel<Sample>;
        worst.actual.at(c) = samplesAt(actual, worst.x)[c] / kSamplesPerLevel<Sample>;
    }
    return worst;
}

template <typename Sample>
void measure(const Image& expected, const Image& actual, const Tolerance& tolerance, Comparison& comparison) {
    double squares = 0;
    double largest = 0;
    Rect worstSpan;
    for (int y = 0; y < expected.height(); ++y) {
        for (const Rect span : tolerance.comparedSpans(y, expected.width())) {
            const SpanDifference difference = measureSpan(expected, actual, span, tolerance.levels);
            comparison.compared += span.width;
            comparison.failing += difference.failing;
            squares += difference.squares;
            if (difference.largest > largest) worstSpan = span;
            largest = std::max(largest, difference.largest);
        }
    }
    if (largest == 0) return;
    comparison.worst = findWorst<Sample>(expected, actual, worstSpan, largest);
    const double samples =
        static_cast<double>(comparison.compared) * (isOpaque(expected) && isOpaque(actual) ? 3 : 4);
    comparison.psnr = 20 * std::log10(kFullScale<Sample> / std::sqrt(squares / samples));
}

std::string inLevels(const std::array<double, 4>& color) {
    return fmt::format("{:.6g},{:.6g},{:.6g},{:.6g}", color[0], color[1], color[2], color[3]);
}

}  // namespace

Comparison compareImages(const Image& expected, const Image& actual, const Tolerance& tolerance) {
    Comparison comparison{expected.size(), actual.size()};
    if (expected.size() != actual.size()) return comparison;
    if (expected.depth() < actual.depth()) {
        return compareImages(convertedTo(actual.depth(), expected), actual, tolerance);
    }
    if (actual.depth() < expected.depth()) {
        return compareImages(expected, convertedTo(expected.depth(), actual), tolerance);
    }

    const Forgiven forgiven = forgive(expected, actual, tolerance);
    comparison.forgiven = forgiven.pixels;
    withSampleType(expected.depth(), [&]<typename Sample>(Sample) {
        measure<Sample>(expected, forgiven.image, tolerance, comparison);
    });
    comparison.allowed = tolerance.maxFailing.pixelsOutOf(comparison.compared);
    comparison.exceedsHardLimit =
        comparison.worst && tolerance.hardLimit && comparison.worst->difference > *tolerance.hardLimit;
    comparison.passed =
        comparison.compared > 0 && comparison.failing <= comparison.allowed && !comparison.exceedsHardLimit;
    return comparison;
}

std::string Comparison::describe() const {
    if (expectedSize != actualSize) {
        return fmt::format("the sizes differ: expected {}, actual {}", toString(expectedSize),
                           toString(actualSize));
    }
    if (compared == 0) return "every pixel is ignored, so nothing was compared";
    if (!worst && forgiven > 0)
        return fmt::format("{} of {} differ, and are forgiven", forgiven, counted(compared, "pixel"));
    if (!worst) return fmt::format("identical in {}", counted(compared, "pixel"));
    return fmt::format(
        "{} of {} over the tolerance ({} allowed); worst by {:.6g}{} at {},{}: expected {}, actual {}; PSNR "
        "{:.2f} dB{}",
        failing, counted(compared, "pixel"), allowed, worst->difference,
        exceedsHardLimit ? ", over the hard limit," : "", worst->x, worst->y, inLevels(worst->expected),
        inLevels(worst->actual), psnr.value_or(0), ssim ? fmt::format("; SSIM {:.5f}", *ssim) : "");
}

}  // namespace fragmill
