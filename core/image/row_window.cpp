#include "core/image/row_window.h"

#include <utility>

namespace fragmill {

Rows Rows::of(const Image& image, int top) {
    std::vector<Band> all;
    all.push_back({.top = top, .pixels = image.shared()});
    return Rows(std::move(all));
}

const std::uint8_t* Rows::row(int y) const {
    const auto band = std::partition_point(bands_.begin(), bands_.end(),
                                           [&](const Band& above) { return above.bottom() <= y; });
    return band->pixels.address(0, y - band->top);
}

std::vector<const std::uint8_t*> Rows::clampedRows(int top, int bottom) const {
    std::vector<const std::uint8_t*> rows;
    rows.reserve(static_cast<std::size_t>(bottom - top));
    for (int y = top; y < bottom; ++y)
        rows.push_back(row(std::clamp(y, bands_.front().top, bands_.back().bottom() - 1)));
    return rows;
}

Rows RowWindow::rows(int top, int bottom) {
    const int usualRows = bandRowsFor(header().size.width);
    while (bottom_ < bottom) {
        const bool isSkipping = bottom_ + usualRows <= top;
        Image band = picture_.nextBand(isSkipping ? usualRows : bottom - bottom_);
        const int bandTop = std::exchange(bottom_, bottom_ + band.height());
        bands_.push_back({bandTop, std::move(band)});
        if (bottom_ <= released_) bands_.clear();
    }
    std::vector<Rows::Band> wanted;
    for (const Rows::Band& band : bands_) {
        if (band.top < bottom && band.bottom() > top) wanted.push_back({band.top, band.pixels.shared()});
    }
    return Rows(std::move(wanted));
}

void RowWindow::releaseAbove(int top) {
    released_ = std::max(released_, top);
    while (!bands_.empty() && bands_.front().bottom() <= released_) bands_.pop_front();
}

void RowWindow::finish() {
    bands_.clear();
    while (picture_.hasMore()) picture_.nextBand();
}

ImageStream filteredInBands(ImageStream input, BandFilter filter) {
    // Vector code makes up to this many rows at once.
    constexpr int kRowsTogether = 8;
    const Size from = input.size();
    const Size to = filter.outputSize;
    // Both a band and the rows that it reads should suit the cache.
    const auto rowsForInput = static_cast<int>(
        std::min<std::int64_t>(std::int64_t{bandRowsFor(from.width)} * to.height / from.height, to.height));
    const int bandRows =
        std::max(1, std::min(bandRowsFor(to.width), rowsForInput) / kRowsTogether) * kRowsTogether;

    ImageHeader header = input.header;
    header.size = to;
    header.depth = filter.outputDepth;
    return streamFromBands(std::move(header), [=, window = RowWindow(std::move(input)),
                                               filter = std::move(filter)](int top, int) mutable {
        const auto inside = [&](int y) { return std::clamp(y, 0, from.height - 1); };
        Image band({to.width, std::min(bandRows, to.height - top)}, filter.outputDepth);
        const Rect read = filter.footprint({0, top, to.width, band.height()});
        window.releaseAbove(inside(filter.footprint(Rect::between(0, top, to.width, to.height)).y));
        filter.draw(window.rows(inside(read.y), inside(read.bottom() - 1) + 1), top, band);
        if (top + band.height() == to.height) window.finish();
        return band;
    });
}

}  // namespace fragmill
