#pragma once

#include "filters/multipass/description/multipass_shader.h"
#include "filters/multipass/retroarch/preset.h"

// The pictures of a preset: their buffers, formats and sizes. Picture 0 is the input, and picture N is what
// pass N - 1 draws, so pass N has picture N for its source.
namespace fragmill::multipass::retroarch {

std::string bufferOfPicture(std::size_t picture);

// Whether the pass is the last, and draws straight on the screen.
bool drawsOnScreen(const Preset& preset, std::size_t pass);

// The result is empty for the screen's own format.
std::optional<TextureFormat> formatOfTarget(const Preset& preset, std::size_t pass);

// RetroArch's GLSL driver keeps each picture in the corner of a texture whose sides are powers of two, and
// its shaders were tuned to that. No console makes a picture with a longer side than this, so a larger one
// is spared the memory.
inline constexpr int kLongestPaddedInput = 1024;
Size inputTextureOf(Language language, Size input);

// Throws SetupError for a picture that is too large.
Extent extentOfPicture(const Preset& preset, std::size_t picture, const FrameState& frame);

}  // namespace fragmill::multipass::retroarch
