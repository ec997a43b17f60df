#include "core/image/moves.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "core/image/convert.h"
#include "core/image/reorient.h"
#include "core/image/row_window.h"

namespace fragmill {
namespace {

ImageStream movedInBands(ImageStream picture, Size size, decltype(BandFilter::footprint) footprint,
                         decltype(BandFilter::draw) draw) {
    const Depth depth = picture.header.depth;
    return filteredInBands(std::move(picture), {size, depth, std::move(footprint), std::move(draw)});
}

// Fills a row of `band` with the pixels of `row` that `columns` name.
void pickColumns(const std::uint8_t* row, const AxisPicks& columns, Image& band, int y) {
    withSampleType(band.depth(), [&](auto sample) {
        constexpr std::size_t kPixelBytes = sizeof sample * Image::kChannels;
        std::uint8_t* target = band.address(0, y);
        for (const int x : columns) {
            std::memcpy(target, row + static_cast<std::size_t>(x) * kPixelBytes, kPixelBytes);
            target += kPixelBytes;
        }
    });
}

}  // namespace

ImageStream cropped(ImageStream picture, Rect region) {
    const Rect made = picture.narrowTo(region);
    region = region.moved(-made.x, -made.y);
    return movedInBands(
        std::move(picture), region.size(), [region](Rect part) { return part.moved(region.x, region.y); },
        [region](const Rows& rows, int top, Image& band) {
            const std::size_t left = static_cast<std::size_t>(region.x) * band.bytesPerPixel();
            const std::size_t bytes = static_cast<std::size_t>(region.width) * band.bytesPerPixel();
            for (int y = 0; y < band.height(); ++y)
                std::memcpy(band.address(0, y), rows.row(region.y + top + y) + left, bytes);
        });
}

ImageStream reoriented(ImageStream picture, Reorientation how) {
    const Size input = picture.size();
    return movedInBands(
        std::move(picture), how.outputSize(input), [=](Rect part) { return how.footprint(part, input); },
        [=](const Rows& rows, int top, Image& band) { reorientBand(rows, input, how, top, band); });
}

ImageStream padded(ImageStream picture, Size canvas, Rect inner, Image fill) {
    picture.header.knownOpaque = picture.header.knownOpaque && isOpaque(fill);
    const auto blank = std::make_shared<Image>(Size{canvas.width, 1}, fill.depth());
    pickColumns(fill.address(0, 0), AxisPicks(static_cast<std::size_t>(canvas.width), 0), *blank, 0);
    return movedInBands(
        std::move(picture), canvas, [inner](Rect part) { return part.moved(-inner.x, -inner.y); },
        [inner, blank](const Rows& rows, int top, Image& band) {
            const std::size_t bytes = static_cast<std::size_t>(inner.width) * band.bytesPerPixel();
            for (int y = top; y < top + band.height(); ++y) {
                paste(*blank, band, y - top);
                if (y >= inner.y && y < inner.bottom())
                    std::memcpy(band.address(inner.x, y - top), rows.row(y - inner.y), bytes);
            }
        });
}

ImageStream picked(ImageStream picture, AxisPicks across, AxisPicks down) {
    const Size size{static_cast<int>(across.size()), static_cast<int>(down.size())};
    const auto footprint = [down, width = picture.size().width](Rect part) {
        const std::span ys = sliceOf(down, part.y, part.height);
        return Rect::between(0, ys.front(), width, ys.back() + 1);
    };
    return movedInBands(
        std::move(picture), size, footprint,
        [across = std::move(across), down = std::move(down)](const Rows& rows, int top, Image& band) {
            int y = 0;
            int previous = -1;
            for (const int row : sliceOf(down, top, band.height())) {
                if (std::exchange(previous, row) == row) {
                    std::copy(band.address(0, y - 1), band.address(band.width(), y - 1), band.address(0, y));
                } else {
                    pickColumns(rows.row(row), across, band, y);
                }
                ++y;
            }
        });
}

}  // namespace fragmill
