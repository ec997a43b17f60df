#pragma once

#include <deque>
#include <functional>

#include "core/image/image_stream.h"

// Access by row number to a picture that comes in bands.
namespace fragmill {

// Some rows of a picture, which share its bands' memory.
class Rows {
public:
    struct Band {
        int top;
        Image pixels;

        [[nodiscard]] int bottom() const { return top + pixels.height(); }
    };

    explicit Rows(std::vector<Band> bands) : bands_(std::move(bands)) {}
    // All the rows of a band whose first row is `top`.
    static Rows of(const Image& image, int top = 0);

    [[nodiscard]] const std::vector<Band>& bands() const { return bands_; }
    // `y` counts from the top of the picture, and must be one of these rows.
    [[nodiscard]] const std::uint8_t* row(int y) const;
    // Gives each row from `top` up to but not including `bottom`. One that is not here is the nearest that
    // is.
    [[nodiscard]] std::vector<const std::uint8_t*> clampedRows(int top, int bottom) const;

private:
    std::vector<Band> bands_;
};

// Slides down a picture, for readers whose ranges of rows overlap or do not follow its bands.
class RowWindow {
public:
    explicit RowWindow(ImageStream picture) : picture_(std::move(picture)) {}

    [[nodiscard]] const ImageHeader& header() const { return picture_.header; }

    // Gives the rows from `top` up to but not including `bottom`. None of them may have been released.
    Rows rows(int top, int bottom);
    // Promises that no row above `top` will be asked for again.
    void releaseAbove(int top);
    // Reads the rest, so that damage in rows that nobody wanted is still found.
    void finish();

private:
    ImageStream picture_;
    std::deque<Rows::Band> bands_;
    int bottom_ = 0;
    int released_ = 0;
};

// A picture of which each band is computed from some rows of another.
struct BandFilter {
    Size outputSize;
    Depth outputDepth = Depth::Bits8;
    // The input pixels that a piece of output depends on; they may reach past the picture, or miss it.
    std::function<Rect(Rect output)> footprint;
    // Fills `band`, whose first row is `top`. `rows` has those of its footprint that lie in the picture, or
    // else the nearest row.
    std::function<void(const Rows& rows, int top, Image& band)> draw;
};

// Filters the picture as the result is read, and holds only the rows that are still needed. The header is the
// input's, with the filter's size and depth.
ImageStream filteredInBands(ImageStream input, BandFilter filter);

}  // namespace fragmill
