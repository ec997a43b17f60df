#include "core/image/row_window.h"

#include <utility>

namespace fragmill {

const std::uint8_t* Rows::row(int y) const {
    const auto band = std::partition_point(bands_.begin(), bands_.end(),
                                           [&](const Band& above) { return above.bottom() <= y; });
    return band->pixels.address(0, y - band->top);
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

}  // namespace fragmill
