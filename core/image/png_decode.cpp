#include <cstring>

#include "core/image/exif.h"
#include "core/image/png.h"
#include "core/image/png_chunks.h"
#include "core/image/png_rows.h"
#include "core/image/stb.h"
#include "core/support/error.h"
#include "core/support/inflate.h"
#include "core/support/suggest.h"

namespace fragmill {
namespace {

using png::ColorType;

struct PngHeader {
    Size size;
    int bitDepth;
    ColorType colorType;
    bool interlaced;
    std::size_t channels;
};

// Zero for a combination that PNG does not have.
std::size_t channelsOf(ColorType type, int bitDepth) {
    const bool wholeBytes = bitDepth == 8 || bitDepth == 16;
    const bool fewBits = bitDepth == 1 || bitDepth == 2 || bitDepth == 4;
    switch (type) {
        case ColorType::Grey: return wholeBytes || fewBits ? 1 : 0;
        case ColorType::Palette: return bitDepth == 8 || fewBits ? 1 : 0;
        case ColorType::GreyAlpha: return wholeBytes ? 2 : 0;
        case ColorType::Rgb: return wholeBytes ? 3 : 0;
        case ColorType::Rgba: return wholeBytes ? 4 : 0;
    }
    return 0;
}

PngHeader readHeader(const std::vector<png::Chunk>& chunks, std::int64_t maxPixels) {
    constexpr std::size_t kHeaderBytes = 13;
    if (chunks.empty() || chunks[0].name != "IHDR" || chunks[0].data.size() != kHeaderBytes) {
        throw Error("the PNG is damaged: it does not start with a header");
    }
    const ByteView data = chunks[0].data;
    const std::uint32_t width = readBigEndian32(data);
    const std::uint32_t height = readBigEndian32(data.subspan(4));
    checkImageSize(width, height, maxPixels);
    const auto type = static_cast<ColorType>(data[9]);
    const std::size_t channels = channelsOf(type, data[8]);
    if (channels == 0 || data[10] != 0 || data[11] != 0 || data[12] > 1) {
        throw Error("the PNG is damaged: its header is invalid");
    }
    return {{static_cast<int>(width), static_cast<int>(height)}, data[8], type, data[12] == 1, channels};
}

Inflater pixelStream(const std::vector<png::Chunk>& chunks) {
    std::vector<ByteView> pieces;
    for (const png::Chunk& chunk : chunks) {
        if (chunk.name == "IDAT") pieces.push_back(chunk.data);
    }
    if (pieces.empty()) throw Error("the PNG is damaged: it holds no pixels");
    return {std::move(pieces), DeflateWrapper::Zlib};
}

// Reads on to the stream's checksum. Some encoders leave a few spare bytes before it.
void finishStream(Inflater& stream, std::size_t mostSpareBytes) {
    std::array<std::uint8_t, 16'384> spare{};
    std::size_t total = 0;
    while (const std::size_t received = stream.read(spare)) {
        total += received;
        if (total > mostSpareBytes) {
            throw Error("the PNG is damaged: it holds more pixels than its header says");
        }
    }
}

// Inflates a few rows at a time, so that they are still in the cache when they are unfiltered.
Image decodeRows(const PngHeader& header, Inflater& stream) {
    constexpr std::size_t kBatchBytes = 256 * std::size_t{1024};
    const png::RowLayout layout{header.bitDepth == 8 ? Depth::Bits8 : Depth::Bits16, header.channels,
                                static_cast<std::size_t>(header.size.width)};
    const std::size_t pitch = layout.rowBytes() + 1;
    const int batchRows = std::min(header.size.height, static_cast<int>(kBatchBytes / pitch) + 1);
    // The batch follows a copy of the row above it.
    Bytes rows(static_cast<std::size_t>(batchRows + 1) * pitch + png::kRowSlack);
    Image image(header.size, layout.depth);
    for (int top = 0; top < image.height(); top += batchRows) {
        const int count = std::min(batchRows, image.height() - top);
        const std::span batch(rows.data() + pitch, static_cast<std::size_t>(count) * pitch);
        if (stream.read(batch) != batch.size()) throw Error("the PNG is truncated: rows are missing");
        std::uint8_t* row = batch.data();
        for (int y = top; y < top + count; ++y, row += pitch) {
            const auto filter = static_cast<png::RowFilter>(row[0]);
            if (filter > png::RowFilter::Paeth) {
                throw Error("the PNG is damaged: row {} has an unknown filter", y);
            }
            png::unfilterRow(filter, layout, row + 1, row + 1 - pitch);
            png::expandRow(layout, row + 1, image.address(0, y));
        }
        std::memcpy(rows.data(), row - pitch, pitch);
    }
    image.knownOpaque = header.channels % 2 == 1;
    return image;
}

}  // namespace

Decoded decodePng(ByteView file, std::int64_t maxPixels) {
    const std::vector<png::Chunk> chunks = png::readChunks(file);
    const PngHeader header = readHeader(chunks, maxPixels);
    const bool isPlain = header.bitDepth >= 8 && header.colorType != ColorType::Palette &&
                         !header.interlaced && findNamed(chunks, "tRNS") == nullptr;
    Decoded decoded;
    Inflater stream = pixelStream(chunks);
    if (isPlain) {
        decoded.image = decodeRows(header, stream);
        finishStream(stream, limits::kMebibyte);
    } else {
        // stb_image neither checks the stream's checksum nor bounds its length.
        constexpr std::size_t kMostBytesPerPixel = 10;  // 16-bit RGBA, and the filter bytes of a narrow image
        finishStream(stream,
                     static_cast<std::size_t>(header.size.area()) * kMostBytesPerPixel + limits::kMebibyte);
        decoded.image = decodeWithStb(file, Format::Png, maxPixels);
    }
    decoded.image.metadata = png::readMetadata(chunks);
    decoded.image.metadata.wasGrey =
        header.colorType == ColorType::Grey || header.colorType == ColorType::GreyAlpha;
    if (const png::Chunk* exif = findNamed(chunks, "eXIf")) {
        decoded.orientation = parseExif(exif->data).orientation;
    }
    decoded.isAnimation = findNamed(chunks, "acTL") != nullptr;
    return decoded;
}

}  // namespace fragmill
