#pragma once

#include "core/image/codec_options.h"
#include "core/image/format.h"

// The way in and out for images of every format.
namespace fragmill {

// The format comes from the content, and the picture comes out upright.
Decoded decodeImage(ByteView file, std::int64_t maxPixels);
void encodeImage(const Image& image, Format format, const EncodeOptions& options, ByteSink& sink);

// Whether writeImage() waits for the disk before the file appears.
enum class Durability { Cached, OnDisk };

// What to do with an animation, of which only the first frame can be read.
enum class OnAnimation { Warn, Fail };

// Errors and warnings of these name the file.
Image loadImage(ByteView file, const Path& path, std::int64_t maxPixels,
                OnAnimation onAnimation = OnAnimation::Warn);
Image readImage(const Path& path, std::int64_t maxPixels = limits::kDefaultMaxPixels,
                OnAnimation onAnimation = OnAnimation::Warn);
void writeImage(const Image& image, const Path& path, Format format, const EncodeOptions& options = {},
                Durability durability = Durability::Cached);

}  // namespace fragmill
