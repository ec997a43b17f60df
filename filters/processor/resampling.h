#pragma once

#include "core/image/axis_weights.h"
#include "core/image/image_stream.h"

// The passes of shaders/resample/ on the processor.
namespace fragmill {

// Gives the pixels that llvmpipe draws for one round of resampling that averages stored values. A picture of
// floats is one between two rounds: its colour is premultiplied and not rounded.
ImageStream resampledAsLlvmpipe(ImageStream input, std::shared_ptr<const Resampling> weights,
                                Depth outputDepth);

}  // namespace fragmill
