#pragma once

#include "core/image/image.h"
#include "core/support/limits.h"

namespace fragmill {

struct Decoded {
    Image image;
    int orientation = 1;       // EXIF's; decodeImage() applies it
    bool isAnimation = false;  // `image` is then its first frame
};

enum class Compression { Fast, Small };

inline constexpr int kUsualQuality = 90;

struct EncodeOptions {
    Compression compression = Compression::Fast;
    std::optional<int> quality;    // JPEG and WebP; 100 makes WebP lossless
    Color background{1, 1, 1, 1};  // under transparent pixels, in formats without alpha
    int threads = 1;               // never changes the bytes
};

}  // namespace fragmill
