#include "core/compare/ssim.h"

#include <cmath>
#include <numeric>

namespace fragmill {
namespace {

// Weighted sums over a window.
struct Moments {
    double a = 0;
    double b = 0;
    double squares = 0;  // of both
    double product = 0;

    void add(const Moments& other, double weight) {
        a += weight * other.a;
        b += weight * other.b;
        squares += weight * other.squares;
        product += weight * other.product;
    }

    [[nodiscard]] double similarity() const {
        constexpr double kMeanFloor = 0.01 * 0.01;
        constexpr double kVarianceFloor = 0.03 * 0.03;
        const double meanSquares = a * a + b * b;
        return (2 * a * b + kMeanFloor) * (2 * (product - a * b) + kVarianceFloor) /
               ((meanSquares + kMeanFloor) * (squares - meanSquares + kVarianceFloor));
    }
};

std::vector<double> windowWeights(int radius) {
    constexpr double kSigma = 1.5;
    std::vector<double> weights;
    for (int offset = -radius; offset <= radius; ++offset) {
        weights.push_back(std::exp(-offset * offset / (2 * kSigma * kSigma)));
    }
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights) weight /= sum;
    return weights;
}

// One row, summed across the window: entry N is centred on pixel N + radius.
std::vector<Moments> rowMoments(const Image& expected, const Image& actual, const Tolerance& tolerance, int y,
                                const std::vector<double>& weights) {
    const std::vector<Rect> spans = tolerance.comparedSpans(y, expected.width());
    std::vector<Moments> pixels;
    for (int x = 0; x < expected.width(); ++x) {
        const bool counts = std::any_of(spans.begin(), spans.end(),
                                        [&](Rect span) { return x >= span.x && x < span.right(); });
        const double a = lumaOverBlack(expected.pixel(x, y));
        const double b = counts ? lumaOverBlack(actual.pixel(x, y)) : a;
        pixels.push_back({a, b, a * a + b * b, a * b});
    }
    std::vector<Moments> sums(pixels.size() + 1 - weights.size());
    for (std::size_t x = 0; x < sums.size(); ++x) {
        for (std::size_t tap = 0; tap < weights.size(); ++tap) sums[x].add(pixels[x + tap], weights[tap]);
    }
    return sums;
}

}  // namespace

double structuralSimilarity(const Image& expected, const Image& actual, const Tolerance& tolerance) {
    const int radius = std::min(5, (std::min(expected.width(), expected.height()) - 1) / 2);
    const std::vector<double> weights = windowWeights(radius);
    std::vector<std::vector<Moments>> window;
    double total = 0;
    double count = 0;
    for (int y = 0; y < expected.height(); ++y) {
        if (window.size() == weights.size()) window.erase(window.begin());
        window.push_back(rowMoments(expected, actual, tolerance, y, weights));
        if (window.size() < weights.size()) continue;
        for (const Rect span : tolerance.comparedSpans(y - radius, expected.width() - radius)) {
            for (int x = std::max(span.x, radius); x < span.right(); ++x, ++count) {
                Moments sum;
                for (std::size_t tap = 0; tap < weights.size(); ++tap) {
                    sum.add(window[tap][static_cast<std::size_t>(x - radius)], weights[tap]);
                }
                total += sum.similarity();
            }
        }
    }
    return count > 0 ? total / count : 1;
}

}  // namespace fragmill
