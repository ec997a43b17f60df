#include "core/image/resample.h"

#include <cstring>

#include "core/image/resample_opaque.h"
#include "core/image/rounding.h"
#include "core/image/row_window.h"
#include "core/support/vectorize.h"

namespace fragmill {
namespace {

using Pixel = float __attribute__((vector_size(16)));

template <typename Sample>
void addRow(const Sample* __restrict row, float weight, bool isOpaque, std::span<float> sums) {
    float* __restrict sum = sums.data();
    if (isOpaque) {
        for (std::size_t i = 0; i < sums.size(); ++i) sum[i] += weight * static_cast<float>(row[i]);
        return;
    }
    for (std::size_t i = 0; i < sums.size(); i += 4) {
        const float share = weight * static_cast<float>(row[i + 3]);
        for (std::size_t c = 0; c < 3; ++c)
            sum[i + c] += share / kFullScale<Sample> * static_cast<float>(row[i + c]);
        sum[i + 3] += share;
    }
}

// Four rows at a time read and write the sums a quarter as often.
template <typename Sample>
void addOpaqueRows(const std::array<const Sample*, 4>& rows, const float* weights, std::span<float> sums) {
    float* __restrict sum = sums.data();
    const auto [a, b, c, d] = rows;
    const std::array<float, 4> w{weights[0], weights[1], weights[2], weights[3]};
    for (std::size_t i = 0; i < sums.size(); ++i) {
        sum[i] += (w[0] * static_cast<float>(a[i]) + w[1] * static_cast<float>(b[i])) +
                  (w[2] * static_cast<float>(c[i]) + w[3] * static_cast<float>(d[i]));
    }
}

template <typename Sample>
void sumDown(const Rows& rows, const Taps& taps, bool isOpaque, std::span<float> sums) {
    const auto row = [&](std::size_t tap) {
        return reinterpret_cast<const Sample*>(rows.row(taps.first + static_cast<int>(tap)));
    };
    std::fill(sums.begin(), sums.end(), 0);
    std::size_t tap = 0;
    if (isOpaque) {
        for (; tap + 4 <= taps.weights.size(); tap += 4)
            addOpaqueRows<Sample>({row(tap), row(tap + 1), row(tap + 2), row(tap + 3)}, &taps.weights[tap],
                                  sums);
    }
    for (; tap < taps.weights.size(); ++tap) addRow(row(tap), taps.weights[tap], isOpaque, sums);
}

// Finds the longest run of outputs that have the same weights, each a pixel on from the last: all but the
// ends of a blur.
std::span<const Taps> slidingRun(std::span<const Taps> outputs) {
    const auto breaks = [](const Taps& one, const Taps& next) {
        return next.first != one.first + 1 || next.weights != one.weights;
    };
    std::span<const Taps> longest = outputs.first(0);
    for (auto start = outputs.begin(); start != outputs.end();) {
        auto end = std::adjacent_find(start, outputs.end(), breaks);
        if (end != outputs.end()) ++end;
        if (end - start > std::ssize(longest)) longest = {start, end};
        start = end;
    }
    return longest;
}

// Makes several sums at once, so that none waits for the addition before it. Returns how many are done.
std::size_t sumSliding(const Pixel* __restrict line, std::span<const Taps> run, Pixel* __restrict sums) {
    using TwoPixels = float __attribute__((vector_size(2 * sizeof(Pixel))));
    constexpr std::size_t kPairs = 8;
    std::size_t done = 0;
    for (; done + 2 * kPairs <= run.size(); done += 2 * kPairs) {
        std::array<TwoPixels, kPairs> block{};
        const Pixel* pixel = line + run.front().first + done;
        for (const float weight : run.front().weights) {
#pragma GCC unroll 8
            for (std::size_t i = 0; i < kPairs; ++i) {
                TwoPixels pair;
                std::memcpy(&pair, pixel + 2 * i, sizeof pair);
                block[i] += weight * pair;
            }
            ++pixel;
        }
        std::memcpy(sums + done, block.data(), sizeof block);
    }
    return done;
}

void sumEach(const Pixel* __restrict line, std::span<const Taps> columns, Pixel* __restrict sums) {
    for (const Taps& taps : columns) {
        const Pixel* pixel = line + taps.first;
        Pixel sum{};
        for (const float weight : taps.weights) sum += weight * *pixel++;
        *sums++ = sum;
    }
}

void sumAcross(const Pixel* line, std::span<const Taps> columns, std::span<const Taps> sliding, Pixel* sums) {
    const auto before = static_cast<std::size_t>(sliding.data() - columns.data());
    sumEach(line, columns.first(before), sums);
    const std::size_t done = before + sumSliding(line, sliding, sums + before);
    sumEach(line, columns.subspan(done), sums + done);
}

template <typename Sample>
void unpremultiplySums(std::span<float> sums) {
    constexpr auto kFull = static_cast<float>(kFullScale<Sample>);
    // What is too faint to store has no colour.
    constexpr float kFaintest = std::is_integral_v<Sample> ? 0.5F : 0.5F / UINT16_MAX;
    for (std::size_t i = 0; i < sums.size(); i += 4) {
        const float alpha = sums[i + 3];
        const float gain = alpha >= kFaintest ? kFull / alpha : 0;
        for (std::size_t c = 0; c < 3; ++c) sums[i + c] *= gain;
    }
}

float storedFloat(float sum, bool isAlpha, const ImageHeader& header) {
    if (isAlpha && header.knownOpaque) return 1;
    if (!isAlpha && header.metadata.isUnbounded) return sum;
    return std::clamp(sum, 0.0F, 1.0F);
}

template <typename Sample>
void store(std::span<float> sums, const ImageHeader& header, Sample* __restrict row) {
    constexpr auto kFull = static_cast<float>(kFullScale<Sample>);
    if (!header.knownOpaque) unpremultiplySums<Sample>(sums);
    for (std::size_t i = 0; i < sums.size(); ++i) {
        if constexpr (std::is_integral_v<Sample>) {
            row[i] = nearestSample<Sample>(sums[i], kFull);
        } else {
            row[i] = storedFloat(sums[i], i % 4 == 3, header);
        }
    }
}

std::span<float> floatsOf(std::vector<Pixel>& pixels) {
    return {reinterpret_cast<float*>(pixels.data()), pixels.size() * Image::kChannels};
}

FRAGMILL_VECTORIZED void resampleBand(const Rows& rows, const ImageHeader& input, const Resampling& weights,
                                      int top, Image& band) {
    std::vector<Pixel> line(static_cast<std::size_t>(input.size.width));
    std::vector<Pixel> sums(weights.across.size());
    const std::span<const Taps> down = sliceOf(weights.down, top, band.height());
    const std::span<const Taps> sliding = slidingRun(weights.across);
    withSampleType(input.depth, [&]<typename Sample>(Sample) {
        for (int y = 0; y < band.height(); ++y) {
            sumDown<Sample>(rows, down[static_cast<std::size_t>(y)], input.knownOpaque, floatsOf(line));
            sumAcross(line.data(), weights.across, sliding, sums.data());
            store(floatsOf(sums), input, band.row<Sample>(y).data());
        }
    });
}

}  // namespace

ImageStream resampled(ImageStream input, Resampling weights) {
    const auto shared = std::make_shared<const Resampling>(std::move(weights));
    const auto draw = [shared, header = input.header](const Rows& rows, int top, Image& band) {
        if (header.knownOpaque && header.depth == Depth::Bits8)
            return resampleOpaqueBand(rows, header.size.width, *shared, top, band);
        resampleBand(rows, header, *shared, top, band);
    };
    const Depth depth = input.header.depth;
    return filteredInBands(std::move(input), {.outputSize = shared->outputSize(),
                                              .outputDepth = depth,
                                              .footprint = std::bind_front(&Resampling::footprint, shared),
                                              .draw = draw});
}

}  // namespace fragmill
