#include "core/image/exif.h"

#include "tests/fuzz/fuzz.h"

void fragmill::fuzz(ByteView input) {
    const auto resolution = parseExif(input).resolution;
    require(!resolution || resolution->xPerInch > 0);
}
