#pragma once

#include "core/image/codec_options.h"

namespace fragmill {

Decoded decodeJpeg(ByteView file, std::int64_t maxPixels);
void encodeJpeg(const Image& image, const EncodeOptions& options, ByteSink& sink);

}  // namespace fragmill
