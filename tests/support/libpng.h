#pragma once

#include "core/image/image.h"

namespace fragmill::test {

// A second opinion on any PNG: libpng's samples, unconverted, as 16-bit RGBA. It aborts on a damaged file.
Image decodeWithLibpng(ByteView file);

}  // namespace fragmill::test
