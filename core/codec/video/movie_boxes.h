#pragma once

#include "core/codec/isobmff/boxes.h"
#include "core/support/rect.h"
#include "core/system/blob.h"

// The top level of an MP4 or MOV file, which is too large to hold in memory.
namespace fragmill::video {

struct FileBox {
    std::string type;
    // These are offsets in the file.
    std::size_t start = 0;
    std::size_t dataStart = 0;
    std::size_t end = 0;
};

// The list stops at the first box that is not whole. It throws if there are more boxes than the limit.
std::vector<FileBox> listFileBoxes(const Blob& file);

// Throws if the box is larger than the limit.
Bytes readBoxData(const Blob& file, const FileBox& box);

// What describes the coded frames of a video track.
struct VisualSampleEntry {
    Size size;
    Bytes boxes;
};

// Reads the first entry of the first video track. The result is empty if there is none, or the file is
// damaged.
VisualSampleEntry readVisualSampleEntry(const Blob& file);

}  // namespace fragmill::video
