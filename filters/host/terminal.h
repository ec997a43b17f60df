#pragma once

#include "core/image/image.h"
#include "filters/host/uniform_semantic.h"

// A made-up terminal, for the shaders that a terminal emulator runs over its window.
namespace fragmill {

// Returns the colour, at a pixel counted from the top left, of endless lines of light shapes like text on
// pure black.
Color terminalTextAt(int x, int y);

Image terminalPicture(Size size);

// Returns the values of the cursor and the colours. Shortly before the first frame that is written, the
// cursor has jumped diagonally and turned from a bar into a block, since many shaders draw only after one or
// the other.
SemanticValues terminalValues(Size size, const FrameTime& frameTime);

}  // namespace fragmill
