#pragma once

#include <vector>

#include "core/codec/isobmff/heif.h"
#include "core/support/picture_transform.h"

// libheif turns and mirrors a picture as its file says, and before version 1.16 does not tell how.
namespace fragmill {

// Returns the rotations and mirrorings of an item, in the order in which they apply.
std::vector<Reorientation> reorientationsOf(const HeifItem& item);

}  // namespace fragmill
