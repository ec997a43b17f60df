#include "core/codec/stb/stb.h"

#include <climits>
#include <cstring>

#include <stb_image.h>
#include <stb_image_write.h>

#include "core/codec/common/byte_cursor.h"
#include "core/color/primaries.h"
#include "core/frames/sources.h"
#include "core/image/convert.h"
#include "core/metadata/opaque.h"
#include "core/support/error.h"
#include "core/support/text.h"
#include "core/system/memory_cap.h"

namespace fragmill {
namespace {

// stb_image reads zeros past the end of a file and calls the result a picture. Feeding it through
// callbacks shows when it does.
class WatchedInput {
public:
    explicit WatchedInput(ByteView file) : rest_(file) {}
    [[nodiscard]] bool ranOut() const { return ranOut_; }

    static stbi_io_callbacks callbacks() {
        return {[](void* self, char* data, int size) {
                    return static_cast<WatchedInput*>(self)->read(data, size);
                },
                [](void* self, int count) { static_cast<WatchedInput*>(self)->take(count); },
                [](void* self) { return static_cast<WatchedInput*>(self)->rest_.empty() ? 1 : 0; }};
    }

private:
    ByteView take(int count) {
        const ByteView taken = rest_.first(std::min(static_cast<std::size_t>(count), rest_.size()));
        rest_ = rest_.subspan(taken.size());
        return taken;
    }

    int read(char* data, int size) {
        // The first read fills stb's look-ahead buffer, and only that one may come up short.
        if (lookAhead_ == nullptr) lookAhead_ = data;
        const ByteView taken = take(size);
        std::copy(taken.begin(), taken.end(), data);
        const auto received = static_cast<int>(taken.size());
        if (received == size || (received > 0 && data == lookAhead_)) return received;
        ranOut_ = true;
        // On zeros, the HDR decoder would spin forever.
        std::memset(data + received, 1, static_cast<std::size_t>(size - received));
        return size;
    }

    ByteView rest_;

    const char* lookAhead_ = nullptr;
    bool ranOut_ = false;
};

template <typename Sample>
std::vector<Sample> tightRows(const Image& image, std::size_t channels) {
    std::vector<Sample> samples;
    samples.reserve(static_cast<std::size_t>(image.size().area()) * channels);
    for (int y = 0; y < image.height(); ++y) {
        const auto row = image.row<Sample>(y);
        for (std::size_t i = 0; i < row.size(); i += 4) {
            samples.insert(samples.end(), &row[i], &row[i] + channels);
        }
    }
    return samples;
}

Image decodeHdr(ByteView file) {
    WatchedInput input(file);
    const stbi_io_callbacks callbacks = WatchedInput::callbacks();
    Size size;
    int channels = 0;
    const std::unique_ptr<void, decltype(&stbi_image_free)> samples(
        stbi_loadf_from_callbacks(&callbacks, &input, &size.width, &size.height, &channels, Image::kChannels),
        stbi_image_free);
    if (input.ranOut()) throw Error("the file is truncated");
    if (!samples) {
        throwIfOutOfMemory();
        throw Error("the file is damaged ({})",
                    stbi_failure_reason() != nullptr ? stbi_failure_reason() : "no picture");
    }
    return imageFromRows(samples.get(), size, Depth::Float);
}

// `encode` is one of stb_image_write's functions.
template <typename Sample, typename Encode>
void write(const Image& image, int channels, Encode encode, ByteSink& sink) {
    if (image.size().area() * Image::kChannels >= INT_MAX)
        throw Error("{} is too large for this format; use PNG", toString(image.size()));
    // The callback runs inside C, where a failing file must not throw.
    MemorySink encoded;
    const auto collect = [](void* memory, void* data, int size) {
        static_cast<MemorySink*>(memory)->write(
            {static_cast<const std::uint8_t*>(data), static_cast<std::size_t>(size)});
    };
    std::vector<Sample> rows = tightRows<Sample>(image, static_cast<std::size_t>(channels));
    if constexpr (std::is_floating_point_v<Sample>) {
        // Radiance has no sign, no NaN and no infinity.
        for (float& sample : rows) sample = sample > 0 ? std::min(sample, 1e38F) : 0;
    }
    if (encode(collect, &encoded, image.width(), image.height(), channels, rows.data()) == 0) {
        throw Error("the image could not be encoded");
    }
    sink.write(encoded.bytes());
}

template <typename Encode>
void write8Bits(ImageStream picture, Encode encode, ByteSink& sink) {
    const Image image = atDepth(Depth::Bits8, std::move(picture)).whole();
    write<std::uint8_t>(image, isOpaque(image) ? 3 : 4, encode, sink);
}

// The header, which an empty line ends, may give the x and y of red, green, blue and white.
std::optional<Chromaticities> readRadiancePrimaries(std::string_view file) {
    constexpr std::string_view kKey = "\nPRIMARIES=";
    std::string_view header = file.substr(0, file.find("\n\n"));
    const std::size_t start = header.rfind(kKey);
    if (start == std::string_view::npos) return std::nullopt;
    header.remove_prefix(start + kKey.size());
    std::vector<std::string_view> numbers = splitAtSpaces(takeUntil(header, '\n'));
    numbers.resize(8);
    const auto point = [&](std::size_t index) {
        return Chromaticity{parseNumber(numbers[2 * index]).value_or(0),
                            parseNumber(numbers[2 * index + 1]).value_or(0)};
    };
    const Chromaticities space{.white = point(3), .red = point(0), .green = point(1), .blue = point(2)};
    if (!spansColorSpace(space) || areAlike(space, kSrgbChromaticities)) return std::nullopt;
    return space;
}

// A row is either plain pixels of four bytes, or a mark and then each channel in runs.
void skipRadianceRow(ByteCursor& cursor, std::size_t width) {
    constexpr std::size_t kChannels = 4;
    constexpr std::size_t kRepeats = 128;
    ByteCursor ahead = cursor;
    const bool hasRuns =
        width >= 8 && width <= INT16_MAX && ahead.big16() == 0x0202 && ahead.big16() == width;
    if (!hasRuns) {
        cursor.take(width * kChannels);
        return;
    }
    cursor = ahead;
    std::size_t samples = 0;
    while (samples < width * kChannels) {
        const std::size_t code = cursor.byte();
        cursor.take(code > kRepeats ? 1 : code);
        samples += code > kRepeats ? code - kRepeats : code;
    }
}

// `body` starts with the line that gives the size, as in "-Y 480 +X 640".
ByteView bytesAfterRadiancePixels(std::string_view body) {
    std::vector<std::string_view> words = splitAtSpaces(takeUntil(body, '\n'));
    words.resize(4);
    const std::int64_t height = parseInteger(words[1]).value_or(0);
    const std::int64_t width = parseInteger(words[3]).value_or(0);
    ByteCursor cursor(asBytes(body));
    for (std::int64_t y = 0; y < height && width > 0; ++y)
        skipRadianceRow(cursor, static_cast<std::size_t>(width));
    return cursor.rest();
}

}  // namespace

std::unique_ptr<FrameSource> readHdr(const Blob& file, const ReadOptions& options) {
    const Bytes start = file.slice(0, limits::kHeaderBytes);
    Size size;
    int channels = 0;
    if (stbi_info_from_memory(start.data(), static_cast<int>(start.size()), &size.width, &size.height,
                              &channels) == 0) {
        throw Error(
            "the file is truncated, or is not RGBE from the top left, the only kind of Radiance file that "
            "fragmill reads");
    }
    checkImageSize(size.width, size.height, options.run.limits());
    ImageHeader header{.size = size, .depth = Depth::Float, .knownOpaque = true};
    header.metadata.color.kind = ColorEncoding::Kind::Linear;
    header.metadata.color.chromaticities = readRadiancePrimaries(asText(start));
    header.metadata.isUnbounded = true;
    return stillSource(deferredStream(std::move(header), [file] { return decodeHdr(file.whole()); }));
}

Inventory listHdrItems(const Blob& file) {
    std::string_view header = asText(file.whole());
    takeUntil(header, '\n');  // The signature.
    Inventory inventory;
    for (std::string_view line = takeUntil(header, '\n'); !line.empty(); line = takeUntil(header, '\n')) {
        const std::size_t equals = line.find('=');
        const std::string_view key =
            equals == std::string_view::npos || line.starts_with('#') ? "comment" : line.substr(0, equals);
        const bool isWrittenAnew = key == "FORMAT" || line.starts_with("# Written by stb_image_write") ||
                                   (key == "EXPOSURE" && parseNumber(line.substr(equals + 1)) == 1.0);
        inventory.add(isWrittenAnew ? ItemKind::Decoded : ItemKind::Unknown, fmt::format("{} line", key));
    }
    addTrailer(inventory, bytesAfterRadiancePixels(header), std::nullopt);
    return inventory;
}

Bytes encodeTrueColorBmp(ImageStream picture) {
    MemorySink file;
    write8Bits(std::move(picture), stbi_write_bmp_to_func, file);
    return file.take();
}

void writeTga(ImageStream picture, const EncodeOptions& /*options*/, ByteSink& sink) {
    write8Bits(std::move(picture), stbi_write_tga_to_func, sink);
}

void writeHdr(ImageStream picture, const EncodeOptions& options, ByteSink& sink) {
    write<float>(flattened(std::move(picture), options.backgroundOrWhite(), Depth::Float).whole(), 3,
                 stbi_write_hdr_to_func, sink);
}

}  // namespace fragmill
