#include "core/image/codec.h"
#include "core/image/png_chunks.h"
#include "core/image/png_deflate.h"
#include "tests/fuzz/fuzz.h"

// Mutations never get past a checksum, so this one makes its own. The input is a PNG without checksums,
// and a chunk named "rows" is compressed into the pixel data.
void fragmill::fuzz(ByteView input) {
    MemorySink file;
    file.write(asBytes(png::kSignature));
    while (input.size() >= 5) {
        const std::string_view name = asText(input.subspan(1, 4));
        const ByteView data = input.subspan(5, std::min<std::size_t>(input[0], input.size() - 5));
        name == "rows" ? png::writeChunk(file, "IDAT", png::compressWhole(data))
                       : png::writeChunk(file, name, data);
        input = input.subspan(5 + data.size());
    }
    png::writeChunk(file, "IEND", {});

    const Image image = decodeImage(file.bytes(), 10'000).image;
    MemorySink again;
    encodeImage(image, Format::Png, {}, again);
    require(decodeImage(again.bytes(), 10'000).image.pixel(0, 0) == image.pixel(0, 0));
    encodeImage(image, Format::Jpeg, {}, again);
}
