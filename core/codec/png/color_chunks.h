#pragma once

#include "core/color/profile.h"

// PNG's chunks that say what the samples mean.
namespace fragmill::png {

bool isColorChunk(std::string_view name);
// Adds what one of those chunks says to the encoding. Throws if the chunk is damaged.
void readColorChunk(std::string_view name, ByteView data, ColorEncoding& encoding);

void writeColorChunks(ByteSink& sink, const ColorEncoding& encoding, ColorModel model, const RunContext& run);

// Writes nothing unless the picture is HDR and its peak is known.
void writePeakLuminance(ByteSink& sink, const ColorEncoding& encoding);

}  // namespace fragmill::png
