#include <algorithm>
#include <utility>

#include "core/image/reorient.h"
#include "core/support/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/image/reorient_simd.cpp"
#include <hwy/foreach_target.h>

#include "core/image/pixel_vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fragmill::HWY_NAMESPACE {
namespace {

// The pixels that a band shows, with their rows and columns in the order of the result.
template <std::size_t PixelBytes>
struct Mirrored {
    std::vector<const std::uint8_t*> rows;
    int firstColumn;
    int direction;

    [[nodiscard]] const std::uint8_t* address(int column, int row) const {
        return rows[static_cast<std::size_t>(row)] +
               static_cast<std::size_t>(firstColumn + direction * column) * PixelBytes;
    }
};

using MirroredWords = Mirrored<sizeof(std::uint32_t)>;

template <std::size_t PixelBytes>
void copyEach(const Mirrored<PixelBytes>& from, bool transposes, Rect area, Image& band) {
    for (int y = area.y; y < area.bottom(); ++y) {
        std::uint8_t* target = band.address(area.x, y);
        for (int x = area.x; x < area.right(); ++x, target += PixelBytes)
            std::memcpy(target, transposes ? from.address(y, x) : from.address(x, y), PixelBytes);
    }
}

HWY_INLINE Ints loadMirrored(const MirroredWords& from, int column, int row) {
    if (from.direction > 0) return loadWords(from.address(column, row));
    return hn::Reverse(kInts, loadWords(from.address(column + kVectorPixels - 1, row)));
}

// Both sides of `area` are whole numbers of vectors.
void copySquares(const MirroredWords& from, bool transposes, Size area, Image& band) {
    const std::size_t stride = band.stride();
    if (!transposes) {
        for (int y = 0; y < area.height; ++y) {
            std::uint8_t* target = band.address(0, y);
            for (int x = 0; x < area.width; x += kVectorPixels, target += sizeof(Ints))
                storeWords(loadMirrored(from, x, y), target);
        }
        return;
    }
    // The band stays in the cache, so the order is the one in which the input is read along its rows.
    for (int x = 0; x < area.width; x += kVectorPixels) {
        std::uint8_t* target = band.address(x, 0);
        for (int y = 0; y < area.height; y += kVectorPixels) {
            std::array<Ints, kLanes> square;
            for (std::size_t i = 0; i < kLanes; ++i)
                square[i] = loadMirrored(from, y, x + static_cast<int>(i));
            transpose(square);
            for (const Ints& words : square) storeWords(words, std::exchange(target, target + stride));
        }
    }
}

template <std::size_t PixelBytes>
void reorientPixels(const Rows& rows, Rect read, Reorientation how, Image& band) {
    Mirrored<PixelBytes> from{.rows = rows.clampedRows(read.y, read.bottom()),
                              .firstColumn = how.mirrorsX ? read.right() - 1 : read.x,
                              .direction = how.mirrorsX ? -1 : 1};
    if (how.mirrorsY) std::reverse(from.rows.begin(), from.rows.end());
    Size done;
    if constexpr (std::is_same_v<decltype(from), MirroredWords>) {
        done = {band.width() / kVectorPixels * kVectorPixels, band.height() / kVectorPixels * kVectorPixels};
        copySquares(from, how.transposes, done, band);
    }
    copyEach(from, how.transposes, Rect::between(done.width, 0, band.width(), done.height), band);
    copyEach(from, how.transposes, Rect::between(0, done.height, band.width(), band.height()), band);
}

void reorient(const Rows& rows, Rect read, Reorientation how, Image& band) {
    switch (band.depth()) {
        case Depth::Bits8:
            return reorientPixels<Image::kChannels * sizeof(std::uint8_t)>(rows, read, how, band);
        case Depth::Bits16:
            return reorientPixels<Image::kChannels * sizeof(std::uint16_t)>(rows, read, how, band);
        case Depth::Float: return reorientPixels<Image::kChannels * sizeof(float)>(rows, read, how, band);
    }
}

}  // namespace
}  // namespace fragmill::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fragmill {

void reorientBand(const Rows& rows, Size input, Reorientation how, int top, Image& band) {
    FRAGMILL_DISPATCH(reorient)(rows, how.footprint({0, top, band.width(), band.height()}, input), how, band);
}

}  // namespace fragmill
#endif
