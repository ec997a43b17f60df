#include <cmath>

#include "core/image/color_profile.h"
#include "core/image/convert.h"
#include "core/image/jpeg.h"
#include "core/image/jpeg_errors.h"

namespace fragmill {
namespace {

class JpegEncoder {
public:
    JpegEncoder() {
        codec_.err = &errors_;
        errors_.guard([&] { jpeg_create_compress(&codec_); });
    }
    JpegEncoder(const JpegEncoder&) = delete;
    JpegEncoder& operator=(const JpegEncoder&) = delete;
    ~JpegEncoder() {
        jpeg_destroy_compress(&codec_);
        std::free(output_);
    }

    // `image` is opaque and 8-bit.
    void encode(const Image& image, const EncodeOptions& options, ByteSink& sink) {
        const ColorModel model = colorModelOf(image);
        const Bytes profile = equivalentProfile(image.metadata, model);
        errors_.guard([&] {
            configure(image, model, options);
            jpeg_mem_dest(&codec_, &output_, &outputLength_);
            jpeg_start_compress(&codec_, TRUE);
            if (!profile.empty()) {
                jpeg_write_icc_profile(&codec_, profile.data(), static_cast<unsigned>(profile.size()));
            }
            for (int y = 0; y < image.height(); ++y) {
                auto* row = const_cast<JSAMPROW>(image.address(0, y));  // libjpeg only reads it
                jpeg_write_scanlines(&codec_, &row, 1);
            }
            jpeg_finish_compress(&codec_);
        });
        sink.write({output_, outputLength_});
    }

private:
    void configure(const Image& image, ColorModel model, const EncodeOptions& options) {
        codec_.image_width = static_cast<JDIMENSION>(image.width());
        codec_.image_height = static_cast<JDIMENSION>(image.height());
        codec_.input_components = Image::kChannels;
        codec_.in_color_space = JCS_EXT_RGBX;
        jpeg_set_defaults(&codec_);
        if (model == ColorModel::Grey) jpeg_set_colorspace(&codec_, JCS_GRAYSCALE);
        const int quality = options.quality.value_or(kUsualQuality);
        jpeg_set_quality(&codec_, quality, TRUE);
        codec_.optimize_coding = options.compression == Compression::Small ? TRUE : FALSE;

        // At high quality, halved colour resolution would be the largest loss.
        constexpr int kFullColorQuality = 90;
        if (quality >= kFullColorQuality) {
            codec_.comp_info[0].h_samp_factor = codec_.comp_info[0].v_samp_factor = 1;
        }
        if (const auto& resolution = image.metadata.resolution) {
            const auto density = [](double perInch) {
                return static_cast<UINT16>(std::clamp<long>(std::lround(perInch), 1, UINT16_MAX));
            };
            codec_.density_unit = 1;
            codec_.X_density = density(resolution->xPerInch);
            codec_.Y_density = density(resolution->yPerInch);
        }
    }

    JpegErrors errors_{"cannot write the JPEG"};
    jpeg_compress_struct codec_{};
    unsigned char* output_ = nullptr;
    unsigned long outputLength_ = 0;
};

}  // namespace

void encodeJpeg(const Image& image, const EncodeOptions& options, ByteSink& sink) {
    if (image.size().longerSide() > JPEG_MAX_DIMENSION) {
        throw Error("JPEG holds at most {} pixels a side, not {}; use PNG", JPEG_MAX_DIMENSION,
                    toString(image.size()));
    }
    if (image.depth() == Depth::Bits8 && isOpaque(image)) return JpegEncoder().encode(image, options, sink);
    JpegEncoder().encode(flattened(image, options.background), options, sink);
}

}  // namespace fragmill
