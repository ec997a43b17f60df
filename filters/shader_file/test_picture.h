#pragma once

#include "core/image/image.h"

// The picture that a new suite applies its filters to.
namespace fragmill {

inline constexpr Size kTestPictureSize{256, 144};

// It has something for every kind of filter to change: light text on a large area of black, saturated
// colours, greys up to white, fine detail, smooth colour, and regions that are half and wholly transparent.
Image testPicture();

}  // namespace fragmill
