#include <algorithm>

#include <jxl/encode_cxx.h>
#include <jxl/thread_parallel_runner_cxx.h>

#include "core/codec/modules/jxl/jxl.h"
#include "core/color/profile.h"
#include "core/support/error.h"
#include "core/system/memory_cap.h"

namespace fragmill::jxl {
namespace {

void check(JxlEncoderStatus status) {
    if (status == JXL_ENC_SUCCESS || status == JXL_ENC_NEED_MORE_OUTPUT) return;
    throwIfOutOfMemory();
    throw Error("the JPEG XL could not be encoded");
}

// Returns nothing for a colour space that only a profile can describe.
std::optional<JxlColorEncoding> encodingOf(const Metadata& metadata, ColorModel model,
                                           const RunContext& run) {
    JxlColorEncoding encoding{};
    const auto setToSrgb =
        metadata.color.isLinear() ? JxlColorEncodingSetToLinearSRGB : JxlColorEncodingSetToSRGB;
    setToSrgb(&encoding, model == ColorModel::Grey ? JXL_TRUE : JXL_FALSE);
    if (!metadata.color.isHdr())
        return equivalentProfile(metadata.color, model, run).empty() ? std::optional(encoding) : std::nullopt;
    encoding.transfer_function = metadata.color.cicp->transfer == TransferFunction::Pq
                                     ? JXL_TRANSFER_FUNCTION_PQ
                                     : JXL_TRANSFER_FUNCTION_HLG;
    const Primaries primaries = metadata.color.cicp->primaries;
    if (primaries == Primaries::Bt2020 || primaries == Primaries::Unspecified)
        encoding.primaries = JXL_PRIMARIES_2100;
    if (primaries == Primaries::DisplayP3) encoding.primaries = JXL_PRIMARIES_P3;
    return encoding;
}

void describe(JxlEncoder* encoder, const Image& image, ColorModel model, bool isLossless,
              const RunContext& run) {
    const std::optional<JxlColorEncoding> encoding = encodingOf(image.metadata, model, run);
    JxlBasicInfo info{};
    JxlEncoderInitBasicInfo(&info);
    info.xsize = static_cast<std::uint32_t>(image.width());
    info.ysize = static_cast<std::uint32_t>(image.height());
    info.bits_per_sample = static_cast<std::uint32_t>(8 * image.bytesPerPixel() / Image::kChannels);
    info.exponent_bits_per_sample = image.depth() == Depth::Float ? 8 : 0;
    info.num_color_channels = model == ColorModel::Grey ? 1 : 3;
    if (!image.knownOpaque) {
        info.num_extra_channels = 1;
        info.alpha_bits = info.bits_per_sample;
        info.alpha_exponent_bits = info.exponent_bits_per_sample;
    }
    if (const ColorEncoding& color = image.metadata.color;
        color.isHdr() && color.cicp->transfer == TransferFunction::Pq)
        info.intensity_target = static_cast<float>(color.peakLuminance.value_or(0));
    // Otherwise a decoder would give the colours in a space of its own choosing.
    info.uses_original_profile = isLossless || !encoding ? JXL_TRUE : JXL_FALSE;
    check(JxlEncoderSetBasicInfo(encoder, &info));
    if (encoding) return check(JxlEncoderSetColorEncoding(encoder, &*encoding));
    const Bytes profile = equivalentProfile(image.metadata.color, model, run);
    check(JxlEncoderSetICCProfile(encoder, profile.data(), profile.size()));
}

// The boxes that go beside the pixels.
std::vector<RawBlock> boxesFor(const Metadata& metadata) {
    const Annotations& annotations = metadata.annotations;
    std::vector<RawBlock> boxes;
    if (!annotations.exif.empty()) {
        Bytes data(4);  // These zeros are the offset of the TIFF structure.
        append(data, annotations.exif);
        boxes.push_back({Container::JpegXl, "Exif", std::move(data)});
    }
    if (!annotations.xmp.empty())
        boxes.push_back({Container::JpegXl, "xml ", Bytes(annotations.xmp.begin(), annotations.xmp.end())});
    for (const RawBlock* block : metadata.inventory.blocksFor(Container::JpegXl)) boxes.push_back(*block);
    return boxes;
}

// Only the channels that the file has.
Bytes storedSamples(const Image& image, ColorModel model) {
    const std::size_t sampleBytes = image.bytesPerPixel() / Image::kChannels;
    const std::size_t colorBytes = sampleBytes * (model == ColorModel::Grey ? 1 : 3);
    const std::size_t alphaBytes = image.knownOpaque ? 0 : sampleBytes;
    Bytes samples(static_cast<std::size_t>(image.size().area()) * (colorBytes + alphaBytes));
    auto next = samples.begin();
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            next = std::copy_n(image.address(x, y) + 3 * sampleBytes, alphaBytes,
                               std::copy_n(image.address(x, y), colorBytes, next));
        }
    }
    return samples;
}

// The scale of libjxl's own tool, on which 90 is a distance that can just be seen.
float distanceFor(int quality) {
    const auto level = static_cast<float>(quality);
    return quality >= 30 ? 0.1F + 0.09F * (100 - level) : 6.4F + (30 - level) * 0.6F;
}

void write(ImageStream picture, const EncodeOptions& options, ByteSink& sink) {
    const ColorModel model = settleColorModel(picture);
    const bool isOpaque = settleOpacity(picture);
    const Image image = std::move(picture).whole();
    const int quality =
        options.quality.value_or(image.metadata.wasLosslessIn == Container::JpegXl ? 100 : kUsualQuality);
    const std::vector<RawBlock> boxes = boxesFor(image.metadata);

    const JxlThreadParallelRunnerPtr threads =
        JxlThreadParallelRunnerMake(nullptr, static_cast<std::size_t>(options.threads));
    const JxlEncoderPtr encoder = JxlEncoderMake(nullptr);
    if (!threads || !encoder) throw std::bad_alloc();
    check(JxlEncoderSetParallelRunner(encoder.get(), JxlThreadParallelRunner, threads.get()));
    if (!boxes.empty()) check(JxlEncoderUseBoxes(encoder.get()));
    describe(encoder.get(), image, model, quality == 100, options.run);
    for (const RawBlock& box : boxes)
        check(JxlEncoderAddBox(encoder.get(), box.type.c_str(), box.data.data(), box.data.size(), JXL_FALSE));

    JxlEncoderFrameSettings* settings = JxlEncoderFrameSettingsCreate(encoder.get(), nullptr);
    check(quality == 100 ? JxlEncoderSetFrameLossless(settings, JXL_TRUE)
                         : JxlEncoderSetFrameDistance(settings, distanceFor(quality)));
    check(JxlEncoderFrameSettingsSetOption(settings, JXL_ENC_FRAME_SETTING_EFFORT,
                                           options.compression == Compression::Fast ? 3 : 7));
    JxlPixelFormat format = pixelFormatOf(image.depth());
    format.num_channels = (model == ColorModel::Grey ? 1U : 3U) + (isOpaque ? 0U : 1U);
    format.align = 0;
    const Bytes samples = storedSamples(image, model);
    check(JxlEncoderAddImageFrame(settings, &format, samples.data(), samples.size()));
    JxlEncoderCloseInput(encoder.get());

    Bytes piece(limits::kMebibyte);
    for (JxlEncoderStatus status = JXL_ENC_NEED_MORE_OUTPUT; status == JXL_ENC_NEED_MORE_OUTPUT;) {
        std::uint8_t* next = piece.data();
        std::size_t room = piece.size();
        status = JxlEncoderProcessOutput(encoder.get(), &next, &room);
        check(status);
        sink.write({piece.data(), next});
    }
}

}  // namespace

extern "C" const CodecModule fragmillModule{.read = read, .write = write};

}  // namespace fragmill::jxl
