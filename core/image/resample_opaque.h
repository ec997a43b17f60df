#pragma once

#include "core/image/axis_weights.h"
#include "core/image/row_window.h"

// The usual case of resampled(), in vector code.
namespace fragmill {

// Fills `band`, whose first row is `top`, from the rows of an opaque 8-bit picture.
void resampleOpaqueBand(const Rows& rows, int inputWidth, const Resampling& weights, int top, Image& band);

}  // namespace fragmill
