#pragma once

#include "core/image/axis_weights.h"
#include "core/image/picture.h"

namespace fragmill {

// Resamples a picture as it is read, with colour weighted by alpha. It is for what comes before a chain: a
// thumbnail's input, and the small pictures that steps bring with them. A chain's own are drawn by the
// device.
Picture resampled(Picture input, Resampling weights);

}  // namespace fragmill
