#pragma once

#include "core/image/planar.h"
#include "core/image/row_window.h"

// The arithmetic between planes and RGB, in vector code.
namespace fragmill {

// Fills `band`, whose first row is `top`.
void bandFromPlanes(const Planes& planes, int top, Image& band);

// Fills the planes from `top`, which is even, up to but not including `bottom`.
void rowsToPlanes(const Rows& rows, int top, int bottom, const Planes& planes);

}  // namespace fragmill
