#pragma once

#include "core/codec/codec.h"

// The way out for pictures of every format.
namespace fragmill {

// Throws if the format cannot take a picture of this size, and warns of what else it cannot hold.
void checkCapacity(const PictureHeader& header, const Codec& codec, const EncodeOptions& options);

// Errors name no file.
void encodePicture(Picture picture, const Codec& codec, const EncodeOptions& options, ByteSink& sink);

// Whether to wait for the disk before a file appears.
enum class Durability { Cached, OnDisk };

// The file appears whole or not at all, also in a pipe. Errors name it.
void writePicture(Picture picture, const Path& path, const Codec& codec, EncodeOptions options = {},
                  Durability durability = Durability::Cached);

}  // namespace fragmill
