#pragma once

#include "core/support/rect.h"

// How a turn, flip, crop or resize moves the points of a picture. Whatever moves pixels gives one of these,
// so that the metadata which describes their shape and their places can follow.
namespace fragmill {

// A place in a picture, in pixels from its top left corner. The first pixel's centre is at (0.5, 0.5).
struct PicturePoint {
    double x = 0;
    double y = 0;
};

// One of the eight ways to lay a rectangle on a grid: the input is mirrored first, and then transposed.
struct Reorientation {
    bool transposes = false;
    bool mirrorsX = false;
    bool mirrorsY = false;

    // Makes upright a picture that has this EXIF orientation. A value outside 2 to 8 changes nothing.
    static Reorientation undoing(int exifOrientation);

    [[nodiscard]] Size outputSize(Size input) const {
        return transposes ? Size{input.height, input.width} : input;
    }
    // The pixels of an input of this size that a piece of output shows.
    [[nodiscard]] Rect footprint(Rect output, Size input) const;
    bool operator==(const Reorientation&) const = default;
};

// An affine map from the points of one picture to those of another.
class PictureTransform {
public:
    // How much each axis is scaled beyond what the other is. At least one factor is 1.
    struct Stretch {
        double x = 1;
        double y = 1;

        bool operator==(const Stretch&) const = default;
    };

    // The output shows `window` of the input. A window that reaches past the input pads it.
    static PictureTransform cropping(Size input, Rect window);
    // An output that has the input's proportions, to the nearest pixel, does not count as stretched.
    static PictureTransform scaling(Size input, Size output);
    static PictureTransform reorienting(Size input, Reorientation how);
    // The picture turns clockwise, and its centre goes to the output's centre.
    static PictureTransform rotating(Size input, Size output, double degrees);

    [[nodiscard]] Size inputSize() const { return input_; }
    [[nodiscard]] Size outputSize() const { return output_; }
    [[nodiscard]] PicturePoint map(PicturePoint point) const;
    // Whether the input's rows end up nearer to vertical than to horizontal.
    [[nodiscard]] bool swapsAxes() const;
    [[nodiscard]] Stretch stretch() const { return stretch_; }

private:
    PictureTransform(Size input, Size output) : input_(input), output_(output) {}

    Size input_;
    Size output_;
    // Where the input's corner goes, and what becomes of a step of one pixel along each of its axes.
    PicturePoint origin_;
    PicturePoint xAxis_{1, 0};
    PicturePoint yAxis_{0, 1};
    Stretch stretch_;
};

}  // namespace fragmill
