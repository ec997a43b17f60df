#pragma once

#include "core/image/image.h"

namespace fragmill {

struct Exif {
    int orientation = 1;
    std::optional<Resolution> resolution;
};

// `block` is a TIFF structure, with or without JPEG's "Exif" prefix. Cameras write much broken EXIF
// around good pictures, so whatever cannot be read keeps its default.
Exif parseExif(ByteView block);

}  // namespace fragmill
