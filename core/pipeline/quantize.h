#pragma once

#include "core/pipeline/pass.h"

namespace fragmill {

// Clamps and rounds as a 16-bit target does by itself, for a device that keeps such a target as floats.
Pass quantizingPass(TextureRef drawn, Size size);

}  // namespace fragmill
