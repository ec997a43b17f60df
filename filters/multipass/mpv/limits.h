#pragma once

#include <cstddef>

// The bounds of mpv's shaders, beside those of every shader.
namespace fragmill::limits {

// In all the files of a list. A neural network takes a pass for each four channels of each layer.
inline constexpr std::size_t kHookPasses = 512;
inline constexpr std::size_t kHookBlocks = 1024;
inline constexpr std::size_t kHookDirectives = 64;  // in one block
inline constexpr std::size_t kHookExpressionWords = 256;

}  // namespace fragmill::limits
