#pragma once

#include <functional>

#include "core/image/image_stream.h"

// Overlaps the decoding of a picture with the work on it.
namespace fragmill {

// Gives the same picture, made by a thread of its own that keeps a few bands ahead of the reader, from the
// first band on. An error reaches the reader at the band where it arose.
ImageStream readAhead(ImageStream picture);

// Does the same with no thread, for a caller that has to wait for something else: it reads the first few
// bands now, for as long as `isIdle` holds.
ImageStream readAheadWhile(const std::function<bool()>& isIdle, ImageStream picture);

}  // namespace fragmill
