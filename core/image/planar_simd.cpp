#include <algorithm>
#include <tuple>

#include "core/image/planar_rows.h"
#include "core/image/rounding.h"
#include "core/support/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/image/planar_simd.cpp"
#include <hwy/foreach_target.h>

#include "core/image/pixel_vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fragmill::HWY_NAMESPACE {
namespace {

using Chroma = PlanarLayout::Chroma;
using Matrix = PlanarLayout::Matrix;
using Line = std::vector<float>;

// The shares of red and blue in luma.
std::pair<float, float> lumaWeights(Matrix matrix) {
    if (matrix == Matrix::Bt709) return {0.2126F, 0.0722F};
    if (matrix == Matrix::Bt2020) return {0.2627F, 0.0593F};
    if (matrix == Matrix::Smpte240) return {0.212F, 0.087F};
    return {0.299F, 0.114F};
}

// A stored code is zero + span * value, with luma from 0 to 1 and chroma from -0.5 to 0.5.
struct CodeRange {
    explicit CodeRange(const PlanarLayout& layout) {
        const auto step = static_cast<float>(1 << (layout.bits - 8));
        const bool isFull = layout.range == PlanarLayout::Range::Full;
        most = 256 * step - 1;
        lumaZero = isFull ? 0 : 16 * step;
        lumaSpan = isFull ? most : 219 * step;
        chromaZero = 128 * step;
        chromaSpan = isFull ? most : 224 * step;
        std::tie(red, blue) = lumaWeights(layout.matrix);
    }

    float most, lumaZero, lumaSpan, chromaZero, chromaSpan, red, blue;
};

enum Plane : std::size_t { Luma, Blue, Red, Alpha };

template <typename Sample>
Sample* rowOf(const Planes& planes, Plane plane, int y) {
    const Size chroma = planes.layout.chromaSize(planes.size);
    const std::int64_t before =
        plane == Luma ? 0 : planes.size.area() + chroma.area() * static_cast<std::int64_t>(plane - Blue);
    const int width = plane == Blue || plane == Red ? chroma.width : planes.size.width;
    return reinterpret_cast<Sample*>(planes.memory.get()) + before + std::int64_t{y} * width;
}

// Interpolates a chroma code for each pixel of a row into `wide`. `narrow` is scratch, with room for a sample
// past each end.
template <typename Sample>
void upsampleChroma(const Planes& planes, Plane plane, int y, Line& narrow, Line& wide) {
    const PlanarLayout& layout = planes.layout;
    const Size size = layout.chromaSize(planes.size);
    const auto count = static_cast<std::size_t>(size.width);
    const bool halvesRows = layout.chroma == Chroma::Quarter;
    const int nearer = halvesRows ? y / 2 : y;
    // A row of chroma lies between two rows of luma, so an even row is nearer to the chroma above it.
    const int neighbour = y % 2 == 0 ? nearer - 1 : nearer + 1;
    const int farther = halvesRows ? std::clamp(neighbour, 0, size.height - 1) : y;
    const Sample* a = rowOf<Sample>(planes, plane, nearer);
    const Sample* b = rowOf<Sample>(planes, plane, farther);
    float* row = layout.chroma == Chroma::Full ? wide.data() : narrow.data() + 1;
    for (std::size_t x = 0; x < count; ++x) row[x] = 0.25F * static_cast<float>(3 * a[x] + b[x]);
    if (layout.chroma == Chroma::Full) return;

    narrow[0] = narrow[1];
    narrow[count + 1] = narrow[count];
    const float fromLeft = layout.siting == PlanarLayout::Siting::Left ? 0 : 0.25F;
    const float fromRight = 0.5F - fromLeft;
    for (std::size_t x = 0; x < count; ++x) {
        const float own = narrow[x + 1];
        wide[2 * x] = own + fromLeft * (narrow[x] - own);
        wide[2 * x + 1] = own + fromRight * (narrow[x + 2] - own);
    }
}

template <typename Sample>
void decodeRows(const Planes& planes, int top, Image& band) {
    const CodeRange codes(planes.layout);
    const auto width = static_cast<std::size_t>(band.width());
    constexpr auto kFull = static_cast<float>(kFullScale<Sample>);
    const bool isGbr = planes.layout.matrix == Matrix::Gbr;
    // Each of red, green and blue is a sum of the three planes' values, times these.
    const float byLuma = kFull / codes.lumaSpan;
    const float zero = isGbr ? 0 : codes.chromaZero;
    const float redByRed = isGbr ? byLuma : kFull * 2 * (1 - codes.red) / codes.chromaSpan;
    const float blueByBlue = isGbr ? byLuma : kFull * 2 * (1 - codes.blue) / codes.chromaSpan;
    const float shared = isGbr ? 0 : 1;  // whether the first plane is part of all three, or only green
    const float greenByRed = -shared * redByRed * codes.red / (1 - codes.red - codes.blue);
    const float greenByBlue = -shared * blueByBlue * codes.blue / (1 - codes.red - codes.blue);

    Line narrow(width + 2);
    Line luma(width + kLanes);
    Line blue(width + kLanes, zero);
    Line red(width + kLanes, zero);
    Line alpha(width + kLanes, codes.most);
    for (int y = top; y < top + band.height(); ++y) {
        std::copy_n(rowOf<Sample>(planes, Luma, y), width, luma.begin());
        if (planes.layout.hasAlpha) std::copy_n(rowOf<Sample>(planes, Alpha, y), width, alpha.begin());
        if (planes.layout.chroma != Chroma::None) {
            upsampleChroma<Sample>(planes, Blue, y, narrow, blue);
            upsampleChroma<Sample>(planes, Red, y, narrow, red);
        }
        std::uint8_t* const row = band.address(0, y - top);
        for (std::size_t x = 0; x < width; x += kLanes) {
            const Floats level = (hn::LoadU(kFloats, &luma[x]) - splat(codes.lumaZero)) * splat(byLuma);
            const Floats u = hn::LoadU(kFloats, &blue[x]) - splat(zero);
            const Floats v = hn::LoadU(kFloats, &red[x]) - splat(zero);
            Channels color{splat(shared) * level + splat(redByRed) * v,
                           level + splat(greenByBlue) * u + splat(greenByRed) * v,
                           splat(shared) * level + splat(blueByBlue) * u,
                           hn::LoadU(kFloats, &alpha[x]) * splat(kFull / codes.most)};
            for (Floats& channel : color) channel = clamped(channel + splat(0.5F), 0, kFull);
            storeSamples<Sample>(color, row, static_cast<int>(x), static_cast<int>(width));
        }
    }
}

void decodeBand(const Planes& planes, int top, Image& band) {
    if (band.depth() == Depth::Bits8) return decodeRows<std::uint8_t>(planes, top, band);
    decodeRows<std::uint16_t>(planes, top, band);
}

// Averages a row's colour differences down to its chroma samples.
// `sums` has the row's colour differences from its second place on, and room for two more after them.
template <typename Sample>
void downsampleChroma(const Planes& planes, Line& sums, float scale, Sample* __restrict target) {
    const CodeRange codes(planes.layout);
    const auto width = static_cast<std::size_t>(planes.size.width);
    const float* __restrict wide = sums.data();
    if (planes.layout.chroma == Chroma::Full) {
        for (std::size_t x = 0; x < width; ++x)
            target[x] = nearestSample<Sample>(codes.chromaZero + scale * wide[x + 1], codes.most);
        return;
    }
    const float left = planes.layout.siting == PlanarLayout::Siting::Left ? 0.25F : 0;
    for (std::size_t x = 0; x < (width + 1) / 2; ++x) {
        const float mean = left * wide[2 * x] + 0.5F * wide[2 * x + 1] + (0.5F - left) * wide[2 * x + 2];
        target[x] = nearestSample<Sample>(codes.chromaZero + scale * mean, codes.most);
    }
}

template <typename Sample>
void encodeRows(const Rows& rows, int top, int bottom, const Planes& planes) {
    const CodeRange codes(planes.layout);
    const auto width = static_cast<std::size_t>(planes.size.width);
    constexpr auto kFull = static_cast<float>(kFullScale<Sample>);
    const int rowsPerChroma = planes.layout.chroma == Chroma::Quarter ? 2 : 1;
    const float green = 1 - codes.red - codes.blue;
    const float lumaScale = codes.lumaSpan / kFull;
    Line luma(width + kLanes);
    Line blue(width + 2 + kLanes);
    Line red(width + 2 + kLanes);
    for (int first = top; first < bottom; first += rowsPerChroma) {
        std::fill(blue.begin(), blue.end(), 0);
        std::fill(red.begin(), red.end(), 0);
        const int count = std::min(rowsPerChroma, bottom - first);
        for (int y = first; y < first + count; ++y) {
            const std::uint8_t* const row = rows.row(y);
            for (std::size_t x = 0; x < width; x += kLanes) {
                const Channels color = loadSamples<Sample>(row, static_cast<int>(x), static_cast<int>(width));
                const Floats level =
                    splat(codes.red) * color[0] + splat(green) * color[1] + splat(codes.blue) * color[2];
                hn::StoreU(splat(codes.lumaZero) + splat(lumaScale) * level, kFloats, &luma[x]);
                hn::StoreU(hn::LoadU(kFloats, &blue[x + 1]) + (color[2] - level), kFloats, &blue[x + 1]);
                hn::StoreU(hn::LoadU(kFloats, &red[x + 1]) + (color[0] - level), kFloats, &red[x + 1]);
            }
            const float* __restrict levels = luma.data();
            Sample* __restrict target = rowOf<Sample>(planes, Luma, y);
            for (std::size_t x = 0; x < width; ++x) target[x] = nearestSample<Sample>(levels[x], codes.most);
        }
        if (planes.layout.chroma == Chroma::None) continue;
        for (const auto& [plane, sums, weight] :
             {std::tuple(Blue, &blue, codes.blue), {Red, &red, codes.red}}) {
            sums->front() = (*sums)[1];
            (*sums)[width + 1] = (*sums)[width];
            downsampleChroma(planes, *sums,
                             codes.chromaSpan / (2 * (1 - weight) * kFull * static_cast<float>(count)),
                             rowOf<Sample>(planes, plane, first / rowsPerChroma));
        }
    }
}

void encodeBand(const Rows& rows, int top, int bottom, const Planes& planes) {
    if (planes.layout.depth() == Depth::Bits8) return encodeRows<std::uint8_t>(rows, top, bottom, planes);
    encodeRows<std::uint16_t>(rows, top, bottom, planes);
}

}  // namespace
}  // namespace fragmill::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fragmill {

void bandFromPlanes(const Planes& planes, int top, Image& band) {
    FRAGMILL_DISPATCH(decodeBand)(planes, top, band);
}

void rowsToPlanes(const Rows& rows, int top, int bottom, const Planes& planes) {
    FRAGMILL_DISPATCH(encodeBand)(rows, top, bottom, planes);
}

}  // namespace fragmill
#endif
