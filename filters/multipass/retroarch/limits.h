#pragma once

#include <cstddef>

// The bounds of RetroArch's files, beside those of every shader.
namespace fragmill::limits {

inline constexpr std::size_t kPresetReferenceDepth = 16;
inline constexpr std::size_t kPresetFiles = 256;
inline constexpr std::size_t kPresetTextures = 64;
inline constexpr std::size_t kPresetParameters = 4096;
inline constexpr int kPresetHistoryFrames = 64;

}  // namespace fragmill::limits
