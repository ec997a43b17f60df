#pragma once

#include "core/codec/common/codec.h"
#include "core/system/run_context.h"

// Fits a picture to what a format can hold, and warns of what is lost.
namespace fragmill {

// Readies a picture for a format: its light is encoded as the format expects, and its annotations describe it
// as it is now. Whatever the format cannot hold is warned of, once in a run. Throws if it is too large.
ImageStream fittedTo(const Codec& codec, ImageStream picture, const EncodeOptions& options);

// Viewers of stills take every pixel for a square, so this stretches a frame of anamorphic video as a player
// does. No side shrinks.
ImageStream withSquarePixels(ImageStream picture, const RunContext& run);

// The warning that `culprit` will clip colours that lie outside 0..1.
Message clippingBy(std::string_view culprit);
// Gives that warning once in a run, when a band with such colours is read.
ImageStream warningOfClipping(ImageStream picture, const Message& warning, const RunContext& run);

}  // namespace fragmill
