#pragma once

#include "filters/multipass/description/multipass_shader.h"
#include "filters/multipass/mpv/blocks.h"

// The TEXTURE blocks of an mpv shader, which hold their texels as hexadecimal digits.
namespace fragmill::multipass::mpv {

// Returns the channel by which a pass reads the block's texture. Throws SetupError.
Channel readTextureBlock(const Block& block);

}  // namespace fragmill::multipass::mpv
