#pragma once

#include "core/image/image_stream.h"

// shaders/rotate.glsl on the processor.
namespace fragmill {

// A clockwise turn that takes the input's centre to the output's.
struct Rotation {
    Size input;
    Size output;
    double cosine = 1;
    double sine = 0;
    Color background{};

    // The input pixels that a piece of output depends on; they may reach past the picture, or miss it.
    [[nodiscard]] Rect footprint(Rect part) const;
};

// Gives the pixels that llvmpipe draws for an 8-bit picture.
ImageStream rotatedAsLlvmpipe(ImageStream picture, const Rotation& rotation);

}  // namespace fragmill
