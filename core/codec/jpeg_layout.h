#pragma once

#include "core/support/byte_stream.h"

// Where a JPEG ends, and what else its file holds. libjpeg tells neither.
namespace fragmill {

struct JpegLayout {
    // A further picture that the file's multi-picture index lists.
    struct Companion {
        std::size_t offset = 0;
        std::size_t length = 0;
        bool isOwnView = false;  // of a stereo pair or a panorama, not a preview or a gain map
    };

    std::optional<std::size_t> end;  // of the first picture; empty if it is cut short
    std::vector<Companion> companions;
};

// Looks ahead in the stream, and takes nothing.
JpegLayout findJpegLayout(ByteStream& stream);

}  // namespace fragmill
