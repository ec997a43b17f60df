#pragma once

#include "core/pipeline/stage.h"

// Runs a chain of stages over a picture, in tiles where it can.
namespace fragmill {

// Runs the stages over `input` at its depth. Those that can be tiled are drawn a strip at a time as the
// result is read; tiles never show in it. The others are drawn before this returns, and so in the frames'
// order. A chain whose first stage draws from nothing takes a picture without pixels.
//
// A stage takes its ProcessorPath where that gives the device's pixels, unless the device has a texture
// limit. If all the stages do so for any device, none is started.
ImageStream runChain(const Workspace& workspace, const Chain& chain, ImageStream input);

}  // namespace fragmill
