#pragma once

#include "core/image/picture.h"

namespace fragmill {

enum class ColorModel { Grey, Rgb };

// Grey for a picture that came in grey and still is; to find that out, this makes it whole.
ColorModel settleColorModel(Picture& picture);

// The image's ICC profile if it describes channels of this model; otherwise nothing.
ByteView fittingProfile(const Metadata& metadata, ColorModel model);

// The same for formats that have no gAMA and cHRM chunks: what those say becomes a profile.
Bytes equivalentProfile(const Metadata& metadata, ColorModel model);

// Turns 8-bit inverted CMYK, as Adobe stores it in JPEG, into opaque sRGB, through the picture's
// profile if it has a usable one. The profile is dropped.
Picture cmykToSrgb(Picture inks);

}  // namespace fragmill
