#pragma once

#include "core/image/image.h"

// Whole-image operations that codecs need on the CPU.
namespace fragmill {

bool isOpaque(const Image& image);
bool isInvisible(const Image& image);
bool isGrey(const Image& image);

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
