#include "core/image/color_profile.h"
#include "core/image/exif.h"
#include "core/image/jpeg.h"
#include "core/image/jpeg_errors.h"

// After jpeglib.h, whose configuration decides which messages exist.
#include <jerror.h>

namespace fragmill {
namespace {

constexpr int kExifMarker = JPEG_APP0 + 1;
constexpr int kProfileMarker = JPEG_APP0 + 2;

// Cameras pad before markers. Any other leftover data means that a scan lost its way.
bool isMerePadding(const jpeg_decompress_struct& codec) {
    constexpr int kFewBytes = 8;
    const int count = codec.err->msg_parm.i[0];
    if (codec.input_scan_number == 0 || count <= kFewBytes) return true;
    const JOCTET* end = codec.src->next_input_byte;
    return std::all_of(end - kFewBytes, end, [](JOCTET byte) { return byte == 0; });
}

// libjpeg only warns about damaged data, and paints the rest grey.
void failOnDamage(j_common_ptr codec, int level) {
    if (level >= 0) return;
    switch (codec->err->msg_code) {
        case JWRN_ADOBE_XFORM:
        case JWRN_JFIF_MAJOR:
        case JWRN_NOT_SEQUENTIAL:
        case JWRN_BOGUS_ICC: return;
        case JWRN_JPEG_EOF: static_cast<JpegErrors*>(codec->err)->fail("the file is truncated");
        case JWRN_EXTRANEOUS_DATA:
            if (isMerePadding(*reinterpret_cast<j_decompress_ptr>(codec))) return;
            [[fallthrough]];
        default: codec->err->error_exit(codec);
    }
}

void limitScans(j_common_ptr codec) {
    if (reinterpret_cast<j_decompress_ptr>(codec)->input_scan_number > limits::kJpegScans) {
        static_cast<JpegErrors*>(codec->err)->fail("it has more scans than the limit");
    }
}

class JpegDecoder {
public:
    JpegDecoder() {
        errors_.emit_message = failOnDamage;
        codec_.err = &errors_;
        errors_.guard([&] { jpeg_create_decompress(&codec_); });
        progress_.progress_monitor = limitScans;
        codec_.progress = &progress_;
    }
    JpegDecoder(const JpegDecoder&) = delete;
    JpegDecoder& operator=(const JpegDecoder&) = delete;
    ~JpegDecoder() { jpeg_destroy_decompress(&codec_); }

    Decoded decode(ByteView file, std::int64_t maxPixels) {
        readHeader(file);
        checkImageSize(codec_.image_width, codec_.image_height, maxPixels);
        Image image({static_cast<int>(codec_.image_width), static_cast<int>(codec_.image_height)},
                    Depth::Bits8);
        const Exif exif = readExif();
        image.metadata.iccProfile = readProfile();
        image.metadata.resolution = codec_.density_unit == 0 ? exif.resolution : jfifResolution();
        image.metadata.wasGrey = codec_.jpeg_color_space == JCS_GRAYSCALE;

        const bool isCmyk = codec_.num_components == 4;
        codec_.out_color_space = isCmyk ? JCS_CMYK : JCS_EXT_RGBA;
        readRows(image);
        if (isCmyk) convertCmykToSrgb(image);
        image.knownOpaque = true;
        return {.image = std::move(image), .orientation = exif.orientation};
    }

private:
    void readHeader(ByteView file) {
        constexpr unsigned kWholeMarker = 0xFFFF;
        try {
            errors_.guard([&] {
                jpeg_mem_src(&codec_, file.data(), file.size());
                jpeg_save_markers(&codec_, kExifMarker, kWholeMarker);
                jpeg_save_markers(&codec_, kProfileMarker, kWholeMarker);
                jpeg_read_header(&codec_, TRUE);
            });
        } catch (const Error&) {
            if (errors_.msg_code != JERR_BAD_PRECISION) throw;
            throw Error("fragmill does not read {}-bit JPEG; convert it to a 16-bit PNG first",
                        codec_.data_precision);
        }
    }

    [[nodiscard]] Exif readExif() const {
        for (jpeg_saved_marker_ptr marker = codec_.marker_list; marker != nullptr; marker = marker->next) {
            const ByteView data(marker->data, marker->data_length);
            if (marker->marker == kExifMarker && asText(data).starts_with("Exif")) return parseExif(data);
        }
        return {};
    }

    Bytes readProfile() {
        JOCTET* data = nullptr;
        unsigned length = 0;
        errors_.guard([&] { jpeg_read_icc_profile(&codec_, &data, &length); });
        const std::unique_ptr<JOCTET, decltype(&std::free)> owner(data, std::free);
        return {data, data + length};
    }

    [[nodiscard]] Resolution jfifResolution() const {
        const double unitsPerInch = codec_.density_unit == 1 ? 1 : 2.54;
        return {codec_.X_density * unitsPerInch, codec_.Y_density * unitsPerInch};
    }

    void readRows(Image& image) {
        std::vector<JSAMPROW> rows(codec_.image_height);
        for (int y = 0; y < image.height(); ++y) rows[static_cast<std::size_t>(y)] = image.address(0, y);
        errors_.guard([&] {
            jpeg_start_decompress(&codec_);
            while (codec_.output_scanline < codec_.output_height) {
                jpeg_read_scanlines(&codec_, &rows[codec_.output_scanline],
                                    codec_.output_height - codec_.output_scanline);
            }
            jpeg_finish_decompress(&codec_);
        });
    }

    JpegErrors errors_{"cannot read the JPEG"};
    jpeg_progress_mgr progress_{};
    jpeg_decompress_struct codec_{};
};

}  // namespace

Decoded decodeJpeg(ByteView file, std::int64_t maxPixels) {
    return JpegDecoder().decode(file, maxPixels);
}

}  // namespace fragmill
