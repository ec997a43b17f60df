#include "core/image/axis_weights.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <numeric>

namespace fragmill {
namespace {

template <typename Window>
AxisWeights sampleWindow(AxisSampling sampling, double radius, Window weightAt) {
    const auto inside = [&](int input) { return std::clamp(input, 0, sampling.inputs - 1); };
    AxisWeights axis;
    std::vector<double> sums;
    for (int output = 0; output < sampling.outputs; ++output) {
        const double centre = sampling.start + output * sampling.spacing;
        const auto first = static_cast<int>(std::ceil(centre - radius));
        const auto last = static_cast<int>(std::floor(centre + radius));
        sums.assign(static_cast<std::size_t>(inside(last) - inside(first)) + 1, 0);
        for (int input = first; input <= last; ++input) {
            sums[static_cast<std::size_t>(inside(input) - inside(first))] += weightAt(input - centre);
        }
        const double total = std::accumulate(sums.begin(), sums.end(), 0.0);
        Taps& taps = axis.emplace_back(Taps{inside(first), std::vector<float>(sums.size())});
        std::transform(sums.begin(), sums.end(), taps.weights.begin(),
                       [&](double sum) { return static_cast<float>(sum / total); });
    }
    return axis;
}

double sinc(double x) {
    return x == 0 ? 1 : std::sin(std::numbers::pi * x) / (std::numbers::pi * x);
}

constexpr double kLobes = 3;

double lanczos(double x) {
    return std::abs(x) <= kLobes ? sinc(x) * sinc(x / kLobes) : 0;
}

}  // namespace

Rect Resampling::footprint(Rect output) const {
    const std::span columns = sliceOf(across, output.x, output.width);
    const std::span rows = sliceOf(down, output.y, output.height);
    return Rect::between(columns.front().first, rows.front().first, columns.back().end(), rows.back().end());
}

// The tails beyond it weigh under a tenth of an 8-bit level.
double gaussianRadius(double sigma) {
    return 3.5 * sigma + 0.5;
}

AxisWeights gaussianWeights(AxisSampling sampling, double sigma) {
    return sampleWindow(sampling, gaussianRadius(sigma), [=](double distance) {
        return distance == 0 ? 1 : std::exp(-0.5 * (distance / sigma) * (distance / sigma));
    });
}

AxisWeights lanczosWeights(int inputs, int outputs) {
    const double spacing = static_cast<double>(inputs) / outputs;
    const double stretch = std::max(spacing, 1.0);
    return sampleWindow({inputs, outputs, (spacing - 1) / 2, spacing}, kLobes * stretch,
                        [=](double distance) { return lanczos(distance / stretch); });
}

AxisWeights lanczosWeightsAfterBox(int inputs, int outputs, double start, double length, double boxed) {
    const double spacing = length / outputs;
    const double stretch = std::max(spacing, 1.0);
    // A second difference of this strength takes away the variance that the box added.
    const double boost = (1 - 1 / (boxed * boxed)) / 24;
    return sampleWindow(
        {inputs, outputs, start + (spacing - 1) / 2, spacing}, kLobes * stretch, [=](double distance) {
            return (1 + 2 * boost) * lanczos(distance / stretch) -
                   boost * (lanczos((distance - 1) / stretch) + lanczos((distance + 1) / stretch));
        });
}

AxisPicks nearestPicks(int inputs, int outputs) {
    AxisPicks picks;
    for (std::int64_t output = 0; output < outputs; ++output) {
        picks.push_back(static_cast<int>((2 * output + 1) * inputs / (2 * std::int64_t{outputs})));
    }
    return picks;
}

AxisWeights blockMeanWeights(const AxisPicks& blocks) {
    AxisWeights axis;
    for (auto start = blocks.begin(); start != blocks.end();) {
        const auto end = std::upper_bound(start, blocks.end(), *start);
        const auto length = static_cast<std::size_t>(end - start);
        axis.push_back(
            {static_cast<int>(start - blocks.begin()), std::vector(length, 1 / static_cast<float>(length))});
        start = end;
    }
    return axis;
}

AxisPicks blockStartPicks(const AxisPicks& blocks) {
    AxisPicks picks(blocks.size());
    for (std::size_t i = 1; i < blocks.size(); ++i) {
        picks[i] = blocks[i] == blocks[i - 1] ? picks[i - 1] : static_cast<int>(i);
    }
    return picks;
}

}  // namespace fragmill
