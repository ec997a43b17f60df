#pragma once

#include "core/frames/frame.h"
#include "core/support/limits.h"

namespace fragmill {

struct ReadOptions {
    std::int64_t maxPixels = limits::kDefaultMaxPixels;
    double framesPerSecond = kUsualFrameRate;  // for frames that have no timing of their own
    std::string name;                          // of the file, for warnings; errors are named by the caller
};

enum class Compression { Fast, Small };

inline constexpr int kUsualQuality = 90;

struct EncodeOptions {
    Compression compression = Compression::Fast;
    std::optional<int> quality;    // for lossy formats; 100 is lossless where they allow it
    Color background{1, 1, 1, 1};  // under transparent pixels, in formats without alpha
    bool dithers = false;          // in formats with a palette
    int threads = 1;               // never changes the bytes
    std::string name;              // as in ReadOptions
};

}  // namespace fragmill
