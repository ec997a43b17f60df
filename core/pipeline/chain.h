#pragma once

#include "core/pipeline/stage.h"

namespace fragmill {

// Runs the stages over `input` at its depth, in tiles where it must or where that is faster; tiles never
// show in the result. A chain whose first stage draws from nothing takes an image without pixels.
Image runChain(Executor& executor, const Chain& chain, Image input);

}  // namespace fragmill
