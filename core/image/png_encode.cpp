#include "core/image/color_profile.h"
#include "core/image/convert.h"
#include "core/image/png.h"
#include "core/image/png_chunks.h"
#include "core/image/png_deflate.h"
#include "core/image/png_rows.h"
#include "core/support/parallel.h"
#include "core/support/vectorize.h"

namespace fragmill {
namespace {

using png::RowFilter;

// Fixed, so that the bytes do not depend on the number of cores; small enough to stay in a core's cache.
constexpr std::size_t kBandBytes = 512 * std::size_t{1024};

constexpr int kRowsPerFastChoice = 8;

FRAGMILL_VECTORIZED std::uint32_t residualSize(ByteView filtered) {
    std::uint32_t sum = 0;
    for (const std::uint8_t byte : filtered) {
        sum += static_cast<std::uint32_t>(std::abs(static_cast<std::int8_t>(byte)));
    }
    return sum;
}

// The PNG specification's heuristic: the filter that leaves the smallest differences.
RowFilter bestFilter(const png::RowLayout& layout, const Bytes& row, const Bytes& above,
                     Compression compression, std::uint8_t* scratch) {
    const auto cost = [&](RowFilter filter) {
        png::filterRow(filter, layout, row.data(), above.data(), scratch);
        return std::pair(residualSize({scratch, row.size()}), filter);
    };
    // Up suits photographs and None suits line art, and both are cheap to undo.
    if (compression == Compression::Fast) {
        return std::min(std::pair(residualSize(row), RowFilter::None), cost(RowFilter::Up)).second;
    }
    return std::min({cost(RowFilter::None), cost(RowFilter::Sub), cost(RowFilter::Up),
                     cost(RowFilter::Average), cost(RowFilter::Paeth)})
        .second;
}

// The result lasts until this thread's next call.
ByteView filterBand(const Image& image, const png::RowLayout& layout, Rect band, Compression compression) {
    thread_local Bytes filtered;
    const std::size_t pitch = layout.rowBytes() + 1;
    filtered.resize(static_cast<std::size_t>(band.height) * pitch);
    Bytes row(layout.rowBytes());
    Bytes above(layout.rowBytes());
    if (band.y > 0) png::reduceRow(layout, image.address(0, band.y - 1), above.data());
    std::uint8_t* target = filtered.data();
    RowFilter filter = RowFilter::Up;
    for (int y = band.y; y < band.bottom(); ++y, target += pitch) {
        png::reduceRow(layout, image.address(0, y), row.data());
        if (compression == Compression::Small || (y - band.y) % kRowsPerFastChoice == 1) {
            filter = bestFilter(layout, row, above, compression, target + 1);
        }
        target[0] = static_cast<std::uint8_t>(filter);
        png::filterRow(filter, layout, row.data(), above.data(), target + 1);
        row.swap(above);
    }
    return filtered;
}

void writeHeader(ByteSink& sink, Size size, const png::RowLayout& layout) {
    using enum png::ColorType;
    constexpr std::array kByChannels{Grey, GreyAlpha, Rgb, Rgba};
    Bytes header;
    appendBigEndian32(header, static_cast<std::uint32_t>(size.width));
    appendBigEndian32(header, static_cast<std::uint32_t>(size.height));
    header.push_back(layout.depth == Depth::Bits8 ? 8 : 16);
    header.push_back(static_cast<std::uint8_t>(kByChannels.at(layout.channels - 1)));
    header.insert(header.end(), {0, 0, 0});  // the only compression and filter methods; not interlaced
    sink.write(asBytes(png::kSignature));
    png::writeChunk(sink, "IHDR", header);
}

void writePixels(ByteSink& sink, const Image& image, const png::RowLayout& layout,
                 const EncodeOptions& options) {
    const int bandRows = static_cast<int>(kBandBytes / layout.rowBytes()) + 1;
    const auto bandCount = static_cast<std::size_t>(divideRoundingUp(image.height(), bandRows));
    const auto placeOf = [&](std::size_t index) {
        return index + 1 == bandCount ? png::BandPlace::Last : png::BandPlace::Inner;
    };
    png::ZlibJoiner joiner;
    std::size_t written = 0;
    parallelInOrder(
        bandCount, options.threads,
        [&](std::size_t index) {
            const Rect band = Rect{0, static_cast<int>(index) * bandRows, image.width(), bandRows}.clippedTo(
                Rect::of(image.size()));
            return png::compressBand(filterBand(image, layout, band, options.compression),
                                     options.compression, placeOf(index));
        },
        [&](png::CompressedBand band) {
            png::writeChunk(sink, "IDAT", joiner.frame(std::move(band), placeOf(written++)));
        });
}

}  // namespace

void encodePng(const Image& image, const EncodeOptions& options, ByteSink& sink) {
    const Image narrowed = image.depth() == Depth::Float ? convertedTo(Depth::Bits16, image) : Image();
    const Image& pixels = image.depth() == Depth::Float ? narrowed : image;
    const ColorModel model = colorModelOf(pixels);
    const std::size_t channels = (model == ColorModel::Grey ? 1U : 3U) + (isOpaque(pixels) ? 0U : 1U);
    const png::RowLayout layout{pixels.depth(), channels, static_cast<std::size_t>(pixels.width())};
    writeHeader(sink, pixels.size(), layout);
    png::writeMetadata(sink, pixels.metadata, fittingProfile(pixels.metadata, model));
    writePixels(sink, pixels, layout, options);
    png::writeChunk(sink, "IEND", {});
}

}  // namespace fragmill
