#pragma once

#include "core/image/codec_options.h"

namespace fragmill {

Decoded decodePng(ByteView file, std::int64_t maxPixels);
void encodePng(const Image& image, const EncodeOptions& options, ByteSink& sink);

}  // namespace fragmill
