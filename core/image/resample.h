#pragma once

#include "core/image/axis_weights.h"
#include "core/image/image_stream.h"

// Separable filters on the processor.
namespace fragmill {

// Resamples a picture as it is read, with colour weighted by alpha. It serves thumbnail, the fast blur and
// the pictures that steps bring with them; resize and the plain blur take their sums in the
// order of their shaders, and so differ from it by a level in rare pixels.
ImageStream resampled(ImageStream input, Resampling weights);

}  // namespace fragmill
