#pragma once

#include "core/image/image_stream.h"

// shaders/median.glsl on the processor.
namespace fragmill {

// Gives the shader's pixels for an 8-bit picture. `side` is that of the window, and is 3 or 5.
ImageStream medianFiltered(ImageStream picture, int side);

}  // namespace fragmill
