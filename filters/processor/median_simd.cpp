#include <utility>

#include "core/image/row_window.h"
#include "core/support/simd.h"
#include "filters/processor/median.h"
#include "filters/processor/sorting_network.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "filters/processor/median_simd.cpp"
#include <hwy/foreach_target.h>

#include "core/image/pixel_vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fragmill::HWY_NAMESPACE {
namespace {

constexpr hn::ScalableTag<std::uint8_t> kSamples;
using Samples = hn::Vec<hn::ScalableTag<std::uint8_t>>;

template <int Count>
constexpr auto exchangesFor() {
    constexpr std::size_t kLength = [] {
        std::size_t length = 0;
        forEachExchange(Count, [&](int, int) { ++length; });
        return length;
    }();
    std::array<std::pair<std::size_t, std::size_t>, kLength> exchanges{};
    std::size_t next = 0;
    forEachExchange(Count, [&](int i, int j) { exchanges[next++] = {i, j}; });
    return exchanges;
}

HWY_INLINE void order(Samples& lower, Samples& higher) {
    const Samples least = hn::Min(lower, higher);
    higher = hn::Max(lower, higher);
    lower = least;
}

template <std::size_t Count>
HWY_INLINE Samples middleOf(std::array<Samples, Count>& window) {
    static constexpr auto kExchanges = exchangesFor<Count>();
    constexpr std::size_t kLength = kExchanges.size();
#pragma GCC unroll 256
    for (std::size_t i = 0; i < kLength; ++i)
        order(window[kExchanges[i].first], window[kExchanges[i].second]);
    return window[Count / 2];
}

// `corner` is the top left pixel of the first window, in rows that are `stride` apart.
template <std::size_t Side>
HWY_INLINE Ints medianAt(const std::uint8_t* corner, std::size_t stride) {
    const Ints alpha = hn::ShiftLeft<24>(hn::Set(kInts, UINT8_MAX));
    const Ints own = loadWords(corner + Side / 2 * (stride + Image::kChannels));
    const auto isVisible = hn::Ne(hn::And(own, alpha), hn::Zero(kInts));
    constexpr std::size_t kCount = Side * Side;
    std::array<Samples, kCount> window;
#pragma GCC unroll 32
    for (std::size_t i = 0; i < kCount; ++i) {
        const Ints neighbour = loadWords(corner + i / Side * stride + i % Side * Image::kChannels);
        const auto isHidden = hn::And(isVisible, hn::Eq(hn::And(neighbour, alpha), hn::Zero(kInts)));
        window[i] = hn::BitCast(kSamples, hn::IfThenElse(isHidden, own, neighbour));
    }
    return hn::Or(hn::And(alpha, own), hn::AndNot(alpha, hn::BitCast(kInts, middleOf(window))));
}

// `margined` has the band's pixels with half a window more on each side, and a vector more on the right.
template <std::size_t Side>
void medianRows(const Image& margined, Image& band) {
    const std::size_t rowBytes = static_cast<std::size_t>(band.width()) * Image::kChannels;
    const std::size_t stride = margined.stride();
    std::vector<std::uint8_t> result(rowBytes + sizeof(Ints));
    std::uint8_t* const target = result.data();
    for (int y = 0; y < band.height(); ++y) {
        const std::uint8_t* corner = margined.address(0, y);
        for (std::size_t i = 0; i < rowBytes; i += sizeof(Ints))
            storeWords(medianAt<Side>(corner + i, stride), target + i);
        std::memcpy(band.address(0, y), target, rowBytes);
    }
}

void medianBand(const Rows& rows, int side, int top, Image& band) {
    constexpr std::size_t kPixelBytes = Image::kChannels;
    const int reach = side / 2;
    const int width = band.width();
    Image margined({width + 2 * reach + kVectorPixels, band.height() + 2 * reach}, Depth::Bits8);
    int y = 0;
    for (const std::uint8_t* row : rows.clampedRows(top - reach, top + band.height() + reach)) {
        const std::uint8_t* last = row + static_cast<std::size_t>(width - 1) * kPixelBytes;
        for (int x = 0; x < reach; ++x) std::memcpy(margined.address(x, y), row, kPixelBytes);
        std::copy(row, last, margined.address(reach, y));
        for (int x = reach + width - 1; x < margined.width(); ++x)
            std::memcpy(margined.address(x, y), last, kPixelBytes);
        ++y;
    }
    if (side == 3) return medianRows<3>(margined, band);
    medianRows<5>(margined, band);
}

}  // namespace
}  // namespace fragmill::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fragmill {

ImageStream medianFiltered(ImageStream picture, int side) {
    const Size size = picture.size();
    const auto draw = [side](const Rows& rows, int top, Image& band) {
        FRAGMILL_DISPATCH(medianBand)(rows, side, top, band);
    };
    return filteredInBands(std::move(picture),
                           {.outputSize = size,
                            .footprint = [side](Rect part) { return part.grown(side / 2, side / 2); },
                            .draw = draw});
}

}  // namespace fragmill
#endif
