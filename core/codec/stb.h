#pragma once

#include "core/codec/codec.h"

// The formats that are too rare to need a tuned path.
namespace fragmill {

std::unique_ptr<FrameSource> readBmp(const Blob& file, const ReadOptions& options);
std::unique_ptr<FrameSource> readTga(const Blob& file, const ReadOptions& options);
std::unique_ptr<FrameSource> readPsd(const Blob& file, const ReadOptions& options);
std::unique_ptr<FrameSource> readHdr(const Blob& file, const ReadOptions& options);

void writeBmp(Picture picture, const EncodeOptions& options, ByteSink& sink);
void writeTga(Picture picture, const EncodeOptions& options, ByteSink& sink);
void writeHdr(Picture picture, const EncodeOptions& options, ByteSink& sink);

}  // namespace fragmill
