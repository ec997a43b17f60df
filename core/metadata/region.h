#pragma once

#include <optional>

#include "core/support/picture_transform.h"

// Where a tagged part of a picture, such as a face, lies after the pixels have moved.
namespace fragmill {

// A rectangle in shares of the picture's width and height. A point is one without extent.
struct RegionBox {
    double left = 0;
    double top = 0;
    double right = 0;
    double bottom = 0;
};

// The box around the transformed corners, cut to the output. The result is empty if nothing of that is left.
std::optional<RegionBox> boxAfter(const PictureTransform& transform, const RegionBox& box);

// By how much the transform scales a circle. A stretch gives the circle that has the ellipse's area.
double circleScaleOf(const PictureTransform& transform);

}  // namespace fragmill
