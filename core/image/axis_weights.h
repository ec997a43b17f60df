#pragma once

#include <span>
#include <vector>

#include "core/support/rect.h"

// The linear maps along one axis that blur, resize and pixelate are made of.
namespace fragmill {

// One output is a weighted sum of the inputs from `first` on. The weights add up to 1.
struct Taps {
    int first = 0;
    std::vector<float> weights;

    [[nodiscard]] int end() const { return first + static_cast<int>(weights.size()); }
};

// The taps of each output along an axis.
using AxisWeights = std::vector<Taps>;

// A separable filter.
struct Resampling {
    AxisWeights across;
    AxisWeights down;

    [[nodiscard]] Size outputSize() const {
        return {static_cast<int>(across.size()), static_cast<int>(down.size())};
    }
    // The input pixels that a piece of output reads.
    [[nodiscard]] Rect footprint(Rect output) const;
};

// For each output, the one input that it copies. The picks never decrease.
using AxisPicks = std::vector<int>;

// The weights or picks of `count` outputs, from `first` on.
template <typename Item>
std::span<const Item> sliceOf(const std::vector<Item>& outputs, int first, int count) {
    return std::span(outputs).subspan(static_cast<std::size_t>(first), static_cast<std::size_t>(count));
}

// Output N is centred on input start + N * spacing. Taps past an end go to the pixel at that end.
struct AxisSampling {
    int inputs = 0;
    int outputs = 0;
    double start = 0;
    double spacing = 1;
};

AxisWeights gaussianWeights(AxisSampling sampling, double sigma);
// How far gaussianWeights() reaches from an output's centre, in inputs.
double gaussianRadius(double sigma);
// The window has three lobes, and widens as the picture shrinks.
AxisWeights lanczosWeights(int inputs, int outputs);
// The same for inputs that are each the mean of `boxed` pixels, sharpened to make up for the softness of
// those means. The outputs cover only the stretch that begins at `start` and is `length` inputs long.
AxisWeights lanczosWeightsAfterBox(int inputs, int outputs, double start, double length, double boxed);
AxisPicks nearestPicks(int inputs, int outputs);

// `blocks` gives each input's block, numbered from 0 without gaps. The mean has one output per block.
AxisWeights blockMeanWeights(const AxisPicks& blocks);
AxisPicks blockStartPicks(const AxisPicks& blocks);

}  // namespace fragmill
