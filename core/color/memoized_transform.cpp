#include "core/color/memoized_transform.h"

#include <bit>

namespace fragmill::lcms {
namespace {

static_assert(std::endian::native == std::endian::little,
              "a pixel is read as a word with red in its low byte");

constexpr std::uint32_t kColorBits = 0x00FFFFFF;
constexpr std::size_t kEntries = std::size_t{1} << 18;

// The low six bits of each channel choose the entry, so colours that are near each other never share one.
std::uint32_t entryOf(std::uint32_t pixel) {
    return (pixel & 0x3F) | (pixel >> 2 & 0xFC0) | (pixel >> 4 & 0x3F000);
}

// The multiplication gathers the other two bits of each channel in the top six. The lowest bit of the tag is
// set, which tells it from an empty entry.
std::uint32_t tagOf(std::uint32_t pixel) {
    return ((pixel & 0xC0C0C0) * 0x104100 & 0xFC000000) | 0x01000000;
}

}  // namespace

MemoizedTransform::MemoizedTransform(Transform transform)
    : transform_(std::move(transform)), entries_(kEntries) {}

Image MemoizedTransform::apply(const Image& band) {
    Image converted(band.size(), Depth::Bits8);
    converted.knownOpaque = band.knownOpaque;
    const auto width = static_cast<std::uint32_t>(band.width());
    std::vector<std::uint32_t> missedColumns(width);
    std::vector<std::uint32_t> missedPixels(width);
    for (int y = 0; y < band.height(); ++y) {
        const auto* source = reinterpret_cast<const std::uint32_t*>(band.address(0, y));
        auto* target = reinterpret_cast<std::uint32_t*>(converted.address(0, y));
        // Misses come at random, so they are listed without a branch.
        std::uint32_t misses = 0;
        for (std::uint32_t x = 0; x < width; ++x) {
            const std::uint32_t pixel = source[x];
            const std::uint32_t entry = entries_[entryOf(pixel)];
            target[x] = (entry & kColorBits) | (pixel & ~kColorBits);
            missedColumns[misses] = x;
            misses += (entry & ~kColorBits) != tagOf(pixel) ? 1U : 0U;
        }
        for (std::uint32_t i = 0; i < misses; ++i) missedPixels[i] = source[missedColumns[i]];
        cmsDoTransform(transform_.get(), missedPixels.data(), missedPixels.data(), misses);
        for (std::uint32_t i = 0; i < misses; ++i) {
            const std::uint32_t pixel = source[missedColumns[i]];
            target[missedColumns[i]] = missedPixels[i];
            entries_[entryOf(pixel)] = (missedPixels[i] & kColorBits) | tagOf(pixel);
        }
    }
    return converted;
}

}  // namespace fragmill::lcms
