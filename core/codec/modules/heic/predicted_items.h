#pragma once

#include "core/codec/isobmff/heif.h"

// HEIF lets a picture be coded as its difference from another. libheif decodes such a picture without the
// other one, and gives flat grey with no error.
namespace fragmill {

// Whether an item is predicted from another, or is derived from such items, as a grid is from its tiles.
bool dependsOnPrediction(HeifItemId id, const HeifItems& items);

}  // namespace fragmill
