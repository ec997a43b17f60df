#pragma once

#include "core/image/row_window.h"
#include "core/support/picture_transform.h"

// Mirrors and transposes rows, in vector code.
namespace fragmill {

// Fills `band`, whose first row is `top` of the result. `rows` must hold the band's footprint in a picture of
// size `input`.
void reorientBand(const Rows& rows, Size input, Reorientation how, int top, Image& band);

}  // namespace fragmill
