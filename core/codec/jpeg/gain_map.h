#pragma once

#include "core/codec/jpeg/layout.h"
#include "core/codec/jpeg/markers.h"

// Recent phones put a second JPEG after a photograph, which says how much brighter an HDR display should show
// each part. A multi-picture index in the photograph says where that gain map lies.
namespace fragmill {

// A gain map may be as large as its photograph, but says what it is.
bool isGainMap(ByteView picture);

// The gain map, if it is all that follows the photograph and it holds no place. Only then do the index and
// the XMP that list the file's parts stay true when the gain map is copied.
std::optional<ByteView> findCopyableGainMap(ByteView file, const JpegLayout& layout);

// An index for a photograph and the gain map that follows it. The index's segment will start `offset` bytes
// into the file. Its length is the same for any numbers.
JpegSegment indexOfGainMap(std::size_t offset, std::size_t photographBytes, std::size_t gainMapBytes);

}  // namespace fragmill
