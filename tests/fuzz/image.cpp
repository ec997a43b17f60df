#include "core/image/codec.h"
#include "tests/fuzz/fuzz.h"

void fragmill::fuzz(ByteView input) {
    require(decodeImage(input, 100'000).image.size().area() <= 100'000);
}
