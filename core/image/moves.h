#pragma once

#include "core/image/axis_weights.h"
#include "core/image/image_stream.h"
#include "core/support/picture_transform.h"

// Moves the pixels of a picture as it is read, without changing any. The caller has the metadata follow.
namespace fragmill {

// `region` must lie inside the picture, of which no band may have been read. A decoder that can skips the
// rest.
ImageStream cropped(ImageStream picture, Rect region);

// Unless each row stays a row in its place, the first band waits for the whole picture.
ImageStream reoriented(ImageStream picture, Reorientation how);

// Puts the picture at `inner` on a canvas of one pixel's colour. `fill` is that pixel, at the picture's
// depth.
ImageStream padded(ImageStream picture, Size canvas, Rect inner, Image fill);

// Each pixel of the result copies the one that the two lists pick.
ImageStream picked(ImageStream picture, AxisPicks across, AxisPicks down);

}  // namespace fragmill
