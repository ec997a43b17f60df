#include "core/image/webp.h"

#include <cstring>

#include <webp/decode.h>
#include <webp/demux.h>
#include <webp/encode.h>
#include <webp/mux.h>

#include "core/image/color_profile.h"
#include "core/image/convert.h"
#include "core/image/exif.h"
#include "core/support/error.h"

namespace fragmill {
namespace {

// Frees a struct that libwebp fills in.
template <typename Struct>
using ScopedContents = std::unique_ptr<Struct, void (*)(Struct*)>;

ByteView findChunk(const WebPDemuxer* container, const char* name) {
    WebPChunkIterator found{};
    if (WebPDemuxGetChunk(container, name, 1, &found) == 0) return {};
    const ScopedContents<WebPChunkIterator> owner(&found, WebPDemuxReleaseChunkIterator);
    return {found.chunk.bytes, found.chunk.size};
}

// An animation's first frame may cover only part of the canvas; the rest is transparent.
void decodeFirstFrame(const WebPDemuxer* container, Image& canvas) {
    WebPIterator frame{};
    if (WebPDemuxGetFrame(container, 1, &frame) == 0) throw Error("the WebP holds no picture");
    const ScopedContents<WebPIterator> owner(&frame, WebPDemuxReleaseIterator);
    constexpr int kLosslessFormat = 2;
    WebPBitstreamFeatures features{};
    WebPGetFeatures(frame.fragment.bytes, frame.fragment.size, &features);
    canvas.metadata.wasLosslessWebP = features.format == kLosslessFormat;
    const std::uint8_t* end = canvas.address(0, canvas.height());
    if (Size{frame.width, frame.height} == canvas.size()) {
        canvas.knownOpaque = frame.has_alpha == 0;
    } else {
        std::memset(canvas.address(0, 0), 0, static_cast<std::size_t>(end - canvas.address(0, 0)));
    }
    std::uint8_t* corner = canvas.address(frame.x_offset, frame.y_offset);
    if (WebPDecodeRGBAInto(frame.fragment.bytes, frame.fragment.size, corner,
                           static_cast<std::size_t>(end - corner),
                           static_cast<int>(canvas.stride())) == nullptr) {
        throw Error("the WebP is damaged");
    }
}

void writeWithProfile(ByteView bitstream, ByteView profile, ByteSink& sink) {
    if (profile.empty()) return sink.write(bitstream);
    const WebPData picture{bitstream.data(), bitstream.size()};
    const WebPData chunk{profile.data(), profile.size()};
    const std::unique_ptr<WebPMux, decltype(&WebPMuxDelete)> container(WebPMuxCreate(&picture, 0),
                                                                       WebPMuxDelete);
    WebPData file{};
    const ScopedContents<WebPData> owner(&file, WebPDataClear);
    if (!container || WebPMuxSetChunk(container.get(), "ICCP", &chunk, 0) != WEBP_MUX_OK ||
        WebPMuxAssemble(container.get(), &file) != WEBP_MUX_OK) {
        throw Error("cannot add the colour profile to the WebP");
    }
    sink.write({file.bytes, file.size});
}

void encode8BitWebP(const Image& image, const EncodeOptions& options, ByteSink& sink) {
    WebPConfig config{};
    WebPPicture picture{};
    WebPMemoryWriter output{};
    if (WebPConfigInit(&config) == 0 || WebPPictureInit(&picture) == 0) {
        throw Error("libwebp is of another version");
    }
    WebPMemoryWriterInit(&output);
    const ScopedContents<WebPPicture> pictureOwner(&picture, WebPPictureFree);
    const ScopedContents<WebPMemoryWriter> outputOwner(&output, WebPMemoryWriterClear);

    const int quality = options.quality.value_or(image.metadata.wasLosslessWebP ? 100 : kUsualQuality);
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
        throw Error("WebP compression failed (libwebp's error {}); use PNG or JPEG",
                    static_cast<int>(picture.error_code));
    }
    writeWithProfile({output.mem, output.size}, equivalentProfile(image.metadata, ColorModel::Rgb), sink);
}

}  // namespace

Decoded decodeWebP(ByteView file, std::int64_t maxPixels) {
    const WebPData data{file.data(), file.size()};
    const std::unique_ptr<WebPDemuxer, decltype(&WebPDemuxDelete)> container(WebPDemux(&data),
                                                                             WebPDemuxDelete);
    if (!container) throw Error("the WebP is damaged or truncated");
    const Size size{static_cast<int>(WebPDemuxGetI(container.get(), WEBP_FF_CANVAS_WIDTH)),
                    static_cast<int>(WebPDemuxGetI(container.get(), WEBP_FF_CANVAS_HEIGHT))};
    checkImageSize(size.width, size.height, maxPixels);

    Image image(size, Depth::Bits8);
    decodeFirstFrame(container.get(), image);
    const ByteView profile = findChunk(container.get(), "ICCP");
    const Exif exif = parseExif(findChunk(container.get(), "EXIF"));
    image.metadata.iccProfile.assign(profile.begin(), profile.end());
    image.metadata.resolution = exif.resolution;
    return {std::move(image), exif.orientation, WebPDemuxGetI(container.get(), WEBP_FF_FRAME_COUNT) > 1};
}

void encodeWebP(const Image& image, const EncodeOptions& options, ByteSink& sink) {
    if (image.size().longerSide() > WEBP_MAX_DIMENSION) {
        throw Error("WebP holds at most {} pixels a side, not {}; use PNG", WEBP_MAX_DIMENSION,
                    toString(image.size()));
    }
    if (image.depth() == Depth::Bits8) return encode8BitWebP(image, options, sink);
    encode8BitWebP(convertedTo(Depth::Bits8, image), options, sink);
}

}  // namespace fragmill
