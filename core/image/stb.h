#pragma once

#include "core/image/codec_options.h"
#include "core/image/format.h"

// The formats, and the kinds of PNG, that are too rare to need a tuned path.
namespace fragmill {

Image decodeWithStb(ByteView file, Format format, std::int64_t maxPixels);
// BMP, TGA or HDR.
void encodeWithStb(const Image& image, Format format, const EncodeOptions& options, ByteSink& sink);

}  // namespace fragmill
