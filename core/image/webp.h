#pragma once

#include "core/image/codec_options.h"

namespace fragmill {

Decoded decodeWebP(ByteView file, std::int64_t maxPixels);
void encodeWebP(const Image& image, const EncodeOptions& options, ByteSink& sink);

}  // namespace fragmill
