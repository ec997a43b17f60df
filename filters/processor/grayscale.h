#pragma once

#include "core/image/image_stream.h"

// shaders/grayscale.glsl on the processor.
namespace fragmill {

// Gives the pixels that llvmpipe draws for an 8-bit picture, with an amount of 1.
ImageStream grayscaleAsLlvmpipe(ImageStream picture);

}  // namespace fragmill
