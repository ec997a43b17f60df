#include <cmath>

#include <webp/encode.h>
#include <webp/mux_types.h>

#include "core/codec/common/patches.h"
#include "core/codec/webp/webp.h"
#include "core/color/profile.h"
#include "core/image/convert.h"
#include "core/support/error.h"
#include "core/system/spool.h"

namespace fragmill {
namespace {

// Frees a struct that libwebp fills in.
template <typename Struct>
using ScopedContents = std::unique_ptr<Struct, void (*)(Struct*)>;

constexpr std::size_t kChunkHeaderBytes = 8;

// The chunks that hold an 8-bit image's pixels.
Bytes compress(const Image& image, const EncodeOptions& options) {
    WebPConfig config{};
    WebPPicture picture{};
    WebPMemoryWriter output{};
    if (WebPConfigInit(&config) == 0 || WebPPictureInit(&picture) == 0)
        throw Error("libwebp is of another version");
    WebPMemoryWriterInit(&output);
    const ScopedContents<WebPPicture> pictureOwner(&picture, WebPPictureFree);
    const ScopedContents<WebPMemoryWriter> outputOwner(&output, WebPMemoryWriterClear);

    const int quality =
        options.quality.value_or(image.metadata.wasLosslessIn == Container::WebP ? 100 : kUsualQuality);
    const bool isLossless = quality == 100;
    config.lossless = config.exact = picture.use_argb = isLossless ? 1 : 0;
    config.method = options.compression == Compression::Fast ? 2 : 6;
    if (!isLossless) config.quality = static_cast<float>(quality);
    picture.width = image.width();
    picture.height = image.height();
    picture.writer = WebPMemoryWrite;
    picture.custom_ptr = &output;
    if (WebPPictureImportRGBA(&picture, image.address(0, 0), static_cast<int>(image.stride())) == 0 ||
        WebPEncode(&config, &picture) == 0) {
        if (picture.error_code <= VP8_ENC_ERROR_BITSTREAM_OUT_OF_MEMORY) throw std::bad_alloc();
        throw Error("WebP compression failed (libwebp's error {}); use PNG or JPEG",
                    static_cast<int>(picture.error_code));
    }

    constexpr std::size_t kFileHeaderBytes = 12;
    constexpr std::size_t kCanvasChunkBytes = kChunkHeaderBytes + 10;
    const ByteView chunks = ByteView(output.mem, output.size).subspan(kFileHeaderBytes);
    const ByteView pixels = chunks.subspan(asText(chunks).starts_with("VP8X") ? kCanvasChunkBytes : 0);
    return {pixels.begin(), pixels.end()};
}

void writeChunk(ByteSink& sink, std::string_view name, ByteView data) {
    Bytes header(name.begin(), name.end());
    appendLittleEndian(header, data.size(), 4);
    sink.write(header);
    sink.write(data);
    if (data.size() % 2 == 1) sink.write(Bytes{0});
}

void append24(Bytes& bytes, std::initializer_list<std::int64_t> numbers) {
    for (const std::int64_t number : numbers)
        appendLittleEndian(bytes, static_cast<std::uint64_t>(number), 3);
}

// libwebp's own muxer holds a whole file in memory, and its animation encoder merges frames that are alike.
void writeContainer(const ImageHeader& canvas, std::uint32_t flags, const Spool& body, ByteSink& sink,
                    const RunContext& run) {
    const Bytes profile = equivalentProfile(canvas.metadata.color, ColorModel::Rgb, run);
    if (!profile.empty()) flags |= ICCP_FLAG;
    if (!canvas.knownOpaque) flags |= ALPHA_FLAG;

    const Annotations& annotations = canvas.metadata.annotations;
    MemorySink after;
    if (!annotations.exif.empty()) {
        flags |= EXIF_FLAG;
        writeChunk(after, "EXIF", annotations.exif);
    }
    if (!annotations.xmp.empty()) {
        flags |= XMP_FLAG;
        writeChunk(after, "XMP ", asBytes(annotations.xmp));
    }

    const Inventory& inventory = canvas.metadata.inventory;
    for (const RawBlock* block : inventory.blocksFor(Container::WebP)) {
        if (!block->type.empty()) writeChunk(after, block->type, block->data);
    }

    // Only the extended form may have chunks other than the pixels.
    MemorySink before;
    if (flags != 0 || !after.bytes().empty()) {
        Bytes features;
        appendLittleEndian(features, flags, 4);
        append24(features, {canvas.size.width - 1, canvas.size.height - 1});
        writeChunk(before, "VP8X", features);
    }
    if (!profile.empty()) writeChunk(before, "ICCP", profile);

    const std::size_t length = 4 + before.bytes().size() + body.size() + after.bytes().size();
    if (length > UINT32_MAX - kChunkHeaderBytes) throw Error("WebP holds at most 4 GiB");
    Bytes header{'R', 'I', 'F', 'F'};
    appendLittleEndian(header, length, 4);
    append(header, asBytes("WEBP"));
    sink.write(header);
    sink.write(before.bytes());
    body.copyTo(sink);
    sink.write(after.bytes());
    sink.write(inventory.trailerFor(Container::WebP));
}

class WebPAnimation final : public FrameSink {
public:
    WebPAnimation(EncodeOptions options, ByteSink& sink) : options_(std::move(options)), sink_(sink) {}

    Intake start(const Timeline& timeline) override {
        Bytes animation(4);  // a transparent background
        appendLittleEndian(animation, static_cast<std::uint64_t>(std::min(timeline.plays, UINT16_MAX)), 2);
        writeChunk(body_, "ANIM", animation);
        return Intake::EveryFrame;
    }

    Commit encode(Frame frame) override {
        constexpr std::int64_t kLongestMilliseconds = 0xFFFFFF;
        constexpr std::uint8_t kReplaces = 2;
        // Rounding both ends keeps the rate.
        const FrameTime frameTime = frame.time;
        const std::int64_t milliseconds = std::llround(1000 * (frameTime.seconds + frameTime.duration)) -
                                          std::llround(1000 * frameTime.seconds);
        if (frameTime.index == 0) canvas_ = frame.picture.header;
        const Patch patch = patches_.patchFor({atDepth(Depth::Bits8, std::move(frame.picture)), frameTime});

        Bytes data;
        append24(data, {patch.x / 2, patch.y / 2, patch.pixels.width() - 1, patch.pixels.height() - 1,
                        std::clamp<std::int64_t>(milliseconds, 1, kLongestMilliseconds)});
        data.push_back(kReplaces);
        append(data, compress(patch.pixels, options_));
        return [this, data = std::move(data), isSolid = isOpaque(patch.pixels)] {
            writeChunk(body_, "ANMF", data);
            isOpaque_ = isOpaque_ && isSolid;
        };
    }

    void finish() override {
        canvas_.knownOpaque = isOpaque_;
        writeContainer(canvas_, ANIMATION_FLAG, body_, sink_, options_.run);
    }

private:
    EncodeOptions options_;
    ByteSink& sink_;
    PatchFinder patches_{2};
    ImageHeader canvas_;
    bool isOpaque_ = true;
    Spool body_;
};

}  // namespace

void writeWebP(ImageStream picture, const EncodeOptions& options, ByteSink& sink) {
    const Image image = atDepth(Depth::Bits8, std::move(picture)).whole();
    Spool body;
    body.write(compress(image, options));
    writeContainer({.size = image.size(), .metadata = image.metadata, .knownOpaque = isOpaque(image)}, 0,
                   body, sink, options.run);
}

std::unique_ptr<FrameSink> animateWebP(const EncodeOptions& options, ByteSink& sink) {
    return std::make_unique<WebPAnimation>(options, sink);
}

}  // namespace fragmill
