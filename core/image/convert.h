#pragma once

#include "core/image/image.h"

// Whole-image operations that codecs need on the CPU.
namespace fragmill {

bool isOpaque(const Image& image);
bool isInvisible(const Image& image);
bool isGrey(const Image& image);
// Whether some pixel is neither opaque nor invisible.
bool hasPartialAlpha(const Image& image);
// Whether some colour lies outside 0..1 by more than rounding.
bool exceedsUnitRange(const Image& image);

// These change an image that nothing shares. Where alpha is zero, unpremultiply() leaves the colour.
void unpremultiply(Image& image);
void makeOpaque(Image& image);
// Scales 16-bit samples that hold fewer bits to the full range.
void widenSamples(Image& image, int bits);

Image convertedTo(Depth depth, const Image& image);
// The same, free of cost when the image has that depth already.
Image atDepth(Depth depth, Image image);

// An opaque image: `image` over `background`.
Image flattened(const Image& image, const Color& background, Depth depth);

// Undoes an EXIF orientation from 1 to 8. Other values mean upright.
Image upright(Image image, int orientation);

// Copies all of `source` into `target`, of the same depth, with its top row at `top`.
void paste(const Image& source, Image& target, int top);

// `region` lies inside the image.
Image cropped(const Image& image, Rect region);

// An image from rows of RGBA samples with no padding.
Image imageFromRows(const void* samples, Size size, Depth depth);

}  // namespace fragmill
