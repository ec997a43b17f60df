#pragma once

#include "core/codec/common/options.h"
#include "core/image/image_stream.h"

// What Y4M and the other video formats share about the shape of their frames.
namespace fragmill {

// Metadata leaves out the aspect of square pixels, so that they stay square when a step stretches the
// picture.
inline std::optional<Ratio> unlessSquare(std::optional<Ratio> pixelAspect) {
    return pixelAspect && pixelAspect->numerator != pixelAspect->denominator ? pixelAspect : std::nullopt;
}

// The order of the fields in a frame that has been through the steps. If a step has mixed the fields, the
// frame counts as progressive, and a warning says so.
inline FieldOrder fieldOrderAfterSteps(const ImageHeader& frame, const EncodeOptions& options) {
    const auto [order, height] = frame.metadata.interlacing;
    if (order == FieldOrder::Progressive || height == frame.size.height) return order;
    options.run.warnOnce(
        "interlaced",
        "{}: the input is interlaced, and scaling or turning it mixes the fields; deinterlace "
        "it first, as with ffmpeg's bwdif",
        options.name);
    return FieldOrder::Progressive;
}

}  // namespace fragmill
