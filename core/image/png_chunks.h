#pragma once

#include "core/image/image.h"

// PNG's container: the signature, chunks, and the metadata that we keep.
namespace fragmill::png {

inline constexpr std::string_view kSignature = "\x89PNG\r\n\x1a\n";

enum class ColorType : std::uint8_t { Grey = 0, Rgb = 2, Palette = 3, GreyAlpha = 4, Rgba = 6 };

struct Chunk {
    std::string_view name;
    ByteView data;
};

// The chunks before IEND, with their checksums verified.
std::vector<Chunk> readChunks(ByteView file);
void writeChunk(ByteSink& sink, std::string_view name, ByteView data);

Metadata readMetadata(const std::vector<Chunk>& chunks);
// `profile` is the one that fits the channels being written, if any.
void writeMetadata(ByteSink& sink, const Metadata& metadata, ByteView profile);

}  // namespace fragmill::png
