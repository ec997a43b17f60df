#include "core/image/stb.h"

#include <climits>
#include <cstring>

#include <stb_image.h>
#include <stb_image_write.h>

#include "core/image/convert.h"
#include "core/support/error.h"
#include "core/support/text.h"

namespace fragmill {
namespace {

// stb_image reads zeros past the end of a file and calls the result a picture. Feeding it through
// callbacks shows when it does.
class WatchedInput {
public:
    // Past the end, the HDR decoder would spin forever on zeros, and the GIF decoder on anything else.
    WatchedInput(ByteView file, Format format) : rest_(file), filler_(format == Format::Hdr ? 1 : 0) {}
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
        std::memset(data + received, filler_, static_cast<std::size_t>(size - received));
        return size;
    }

    ByteView rest_;
    int filler_;
    const char* lookAhead_ = nullptr;
    bool ranOut_ = false;
};

// Returns the largest sample value that a PNM's header allows.
int pnmMaximum(std::string_view file) {
    std::vector<std::string_view> fields;
    while (fields.size() < 4 && !file.empty()) {
        std::string_view line = takeUntil(file, '\n');
        for (const std::string_view word : splitAtSpaces(takeUntil(line, '#').substr(0, kSignatureBytes))) {
            fields.push_back(word);
        }
    }
    return fields.size() < 4 ? 0 : static_cast<int>(parseInteger(fields[3]).value_or(0));
}

// stb_image leaves PNM samples as they are stored: big-endian, and not scaled to the full range.
Image expandPnm(const std::uint8_t* samples, Size size, int channels, int maximum) {
    const bool isWide = maximum > UINT8_MAX;
    const auto next = [&] {
        int level = *samples++;
        if (isWide) level = level << 8 | *samples++;
        return static_cast<double>(level) / maximum;
    };
    Image image(size, isWide ? Depth::Bits16 : Depth::Bits8);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const double first = next();
            image.setPixel(x, y,
                           channels == 1 ? Color{first, first, first, 1} : Color{first, next(), next(), 1});
        }
    }
    return image;
}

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

}  // namespace

Image decodeWithStb(ByteView file, Format format, std::int64_t maxPixels) {
    if (file.size() > INT_MAX) throw Error("files of this kind are read only up to 2 GiB");
    const int length = static_cast<int>(file.size());
    Size size;
    int channels = 0;
    if (stbi_info_from_memory(file.data(), length, &size.width, &size.height, &channels) == 0) {
        throw Error("the header is damaged, or of a kind that fragmill does not read");
    }
    checkImageSize(size.width, std::abs(std::int64_t{size.height}),
                   maxPixels);  // a top-down BMP's is negative

    WatchedInput input(file, format);
    const stbi_io_callbacks callbacks = WatchedInput::callbacks();
    const int wanted = format == Format::Pnm ? 0 : Image::kChannels;
    const auto load = [&](auto loader) -> void* {
        return loader(&callbacks, &input, &size.width, &size.height, &channels, wanted);
    };
    const bool isWide = stbi_is_16_bit_from_memory(file.data(), length) != 0;
    const Depth depth = format == Format::Hdr ? Depth::Float : isWide ? Depth::Bits16 : Depth::Bits8;
    const std::unique_ptr<void, decltype(&stbi_image_free)> samples(
        depth == Depth::Float ? load(stbi_loadf_from_callbacks)
        : isWide              ? load(stbi_load_16_from_callbacks)
                              : load(stbi_load_from_callbacks),
        stbi_image_free);
    if (input.ranOut()) throw Error("the file is truncated");
    if (!samples) {
        throw Error("the file is damaged ({})",
                    stbi_failure_reason() != nullptr ? stbi_failure_reason() : "no picture");
    }

    const int maximum = format == Format::Pnm ? pnmMaximum(asText(file)) : 1;
    if (maximum < 1 || (format == Format::Pnm && isWide != (maximum > UINT8_MAX))) {
        throw Error("the header is damaged");
    }
    Image image = format == Format::Pnm
                      ? expandPnm(static_cast<const std::uint8_t*>(samples.get()), size, channels, maximum)
                      : imageFromRows(samples.get(), size, depth);
    image.metadata.wasGrey = channels <= 2;
    return image;
}

void encodeWithStb(const Image& image, Format format, const EncodeOptions& options, ByteSink& sink) {
    const bool fits = image.size().area() * Image::kChannels < INT_MAX &&
                      (format != Format::Tga || image.size().longerSide() <= UINT16_MAX);
    if (!fits) throw Error("{} is too large for this format; use PNG", toString(image.size()));

    // The callback runs inside C, where a failing file must not throw.
    MemorySink encoded;
    const auto collect = [](void* memory, void* data, int size) {
        static_cast<MemorySink*>(memory)->write(
            {static_cast<const std::uint8_t*>(data), static_cast<std::size_t>(size)});
    };
    const int channels = isOpaque(image) ? 3 : 4;
    int succeeded = 0;
    if (format == Format::Hdr) {
        const Image radiance = channels == 3
                                   ? convertedTo(Depth::Float, image)
                                   : convertedTo(Depth::Float, flattened(image, options.background));
        succeeded = stbi_write_hdr_to_func(collect, &encoded, image.width(), image.height(), 3,
                                           tightRows<float>(radiance, 3).data());
    } else {
        const auto write = format == Format::Bmp ? stbi_write_bmp_to_func : stbi_write_tga_to_func;
        const Bytes rows =
            tightRows<std::uint8_t>(convertedTo(Depth::Bits8, image), static_cast<std::size_t>(channels));
        succeeded = write(collect, &encoded, image.width(), image.height(), channels, rows.data());
    }
    if (succeeded == 0) throw Error("the image could not be encoded");
    sink.write(encoded.bytes());
}

}  // namespace fragmill
