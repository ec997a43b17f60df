#include <utility>

#include "core/codec/jpeg/errors.h"
#include "core/codec/jpeg/jpeg.h"
#include "core/frames/sources.h"
#include "core/metadata/exif.h"

// After jpeglib.h, whose configuration decides which messages exist.
#include <jerror.h>

#include "core/codec/jpeg/layout.h"
#include "core/codec/jpeg/markers.h"
#include "core/color/cmyk.h"
#include "core/color/profile.h"
#include "core/metadata/exif_color.h"
#include "core/metadata/retention.h"

namespace fragmill {
namespace {

JpegErrors& errorsOf(j_common_ptr codec) {
    return *static_cast<JpegErrors*>(codec->err);
}

void limitScans(j_common_ptr codec) {
    if (reinterpret_cast<j_decompress_ptr>(codec)->input_scan_number > limits::kJpegScans) {
        errorsOf(codec).fail("it has more scans than the limit");
    }
}

// Feeds libjpeg from a file, a piece at a time.
class BlobFeed : public jpeg_source_mgr {
public:
    explicit BlobFeed(Blob file) : jpeg_source_mgr(), file_(std::move(file)) {
        init_source = term_source = [](j_decompress_ptr) {};
        resync_to_restart = jpeg_resync_to_restart;
        fill_input_buffer = [](j_decompress_ptr codec) -> boolean {
            static_cast<BlobFeed*>(codec->src)->fill(*static_cast<JpegErrors*>(codec->err));
            return TRUE;
        };
        skip_input_data = [](j_decompress_ptr codec, long count) {
            static_cast<BlobFeed*>(codec->src)->skip(static_cast<std::size_t>(std::max(count, 0L)));
        };
    }

    [[nodiscard]] bool ranOut() const { return ranOut_; }

private:
    void fill(JpegErrors& errors) {
        constexpr std::size_t kPieceBytes = 128 * std::size_t{1024};
        errors.carry([&] {
            piece_.resize(std::min(kPieceBytes, file_.size()));
            bytes_in_buffer = file_.read(offset_, piece_);
        });
        if (bytes_in_buffer == 0) {
            // If only the end mark is missing, libjpeg will not miss any data.
            if (std::exchange(ranOut_, true)) errors.fail("the file is truncated");
            piece_[0] = 0xFF;
            piece_[1] = JPEG_EOI;
            bytes_in_buffer = 2;
        }
        next_input_byte = piece_.data();
        offset_ += bytes_in_buffer;
    }

    void skip(std::size_t count) {
        const std::size_t here = std::min(count, bytes_in_buffer);
        next_input_byte += here;
        bytes_in_buffer -= here;
        offset_ += count - here;
    }

    Blob file_;
    std::size_t offset_ = 0;
    Bytes piece_;
    bool ranOut_ = false;
};

class JpegDecoder final : public BandSource {
public:
    JpegDecoder(const Blob& file, const ReadOptions& options)
        : run_(options.run), name_(options.name), feed_(file) {
        errors_.emit_message = judgeWarning;
        codec_.err = &errors_;
        codec_.client_data = this;
        errors_.guard([&] { jpeg_create_decompress(&codec_); });
        progress_.progress_monitor = limitScans;
        codec_.progress = &progress_;
        codec_.src = &feed_;
    }
    JpegDecoder(const JpegDecoder&) = delete;
    JpegDecoder& operator=(const JpegDecoder&) = delete;
    ~JpegDecoder() override { jpeg_destroy_decompress(&codec_); }

    ImageHeader readHeader() {
        readMarkers();
        checkImageSize(codec_.image_width, codec_.image_height, run_.limits());
        codec_.out_color_space = isCmyk() ? JCS_CMYK : JCS_EXT_RGBA;
        ImageHeader header{
            .size = {static_cast<int>(codec_.image_width), static_cast<int>(codec_.image_height)},
            .knownOpaque = !isCmyk()};
        Metadata& metadata = header.metadata;
        metadata.annotations = readSegments(segments());
        metadata.color.iccProfile = readProfile();
        if (metadata.color.iccProfile.empty() && codec_.num_components == 3 &&
            exifNamesAdobeRgb(metadata.annotations.exif))
            metadata.color.iccProfile = adobeRgbProfile();
        metadata.resolution =
            codec_.density_unit == 0 ? parseExif(metadata.annotations.exif).resolution : jfifResolution();
        // Without a unit, the densities give only the shape of a pixel.
        const bool statesAspect =
            codec_.X_density != codec_.Y_density && codec_.X_density > 0 && codec_.Y_density > 0;
        if (!metadata.resolution && statesAspect)
            metadata.statedPixelAspect = Ratio{codec_.Y_density, codec_.X_density};
        metadata.wasGrey = codec_.jpeg_color_space == JCS_GRAYSCALE;
        return header;
    }

    // libjpeg can average squares of 2, 4 or 8 pixels at less than the cost of decoding them.
    void shrink(ImageHeader& header, int orientation, const std::function<double(Size)>& shrinkFactor) {
        // With less than this left for a proper filter, the squares would show as aliasing.
        const auto leastFor = [](int factor) { return std::max(1.2 * factor, factor + 1.0); };
        const bool isTransposed = orientation >= 5 && orientation <= 8;
        DecodeScale decodeScale{.fullSize =
                                    isTransposed ? Size{header.size.height, header.size.width} : header.size};
        const double wanted = shrinkFactor(decodeScale.fullSize);
        while (decodeScale.factor < DCTSIZE && leastFor(2 * decodeScale.factor) <= wanted)
            decodeScale.factor *= 2;
        const int factor = decodeScale.factor;
        if (factor == 1) return;

        codec_.scale_num = 1;
        codec_.scale_denom = static_cast<unsigned>(factor);
        header.size = {divideRoundingUp(header.size.width, factor),
                       divideRoundingUp(header.size.height, factor)};
        // Turning the picture upright may bring its ragged end to the start.
        const auto excess = [&](int side) { return divideRoundingUp(side, factor) - 1.0 * side / factor; };
        if (orientation == 2 || orientation == 3 || orientation == 6 || orientation == 7)
            decodeScale.left = excess(decodeScale.fullSize.width);
        if (orientation == 3 || orientation == 4 || orientation == 7 || orientation == 8)
            decodeScale.top = excess(decodeScale.fullSize.height);
        header.metadata.decodeScale = decodeScale;
    }

    [[nodiscard]] bool isCmyk() const { return codec_.num_components == 4; }

    // The rest of the file is still parsed, so that damage anywhere in it is found.
    std::optional<Rect> narrowTo(Rect wanted) override {
        // Several scans are all decoded at the start, which leaves little to save.
        if (codec_.progressive_mode == TRUE || codec_.comps_in_scan < codec_.num_components ||
            codec_.arith_code == TRUE || codec_.scale_denom != codec_.scale_num)
            return std::nullopt;
        // libjpeg takes the sides of the part for the picture's edges when it interpolates colour, so the
        // part has a margin. It starts at a whole unit of blocks.
        const int unitWidth = DCTSIZE * codec_.max_h_samp_factor;
        const int unitHeight = DCTSIZE * codec_.max_v_samp_factor;
        const Rect grown = wanted.grown(unitWidth, unitHeight)
                               .clippedTo({0, 0, static_cast<int>(codec_.image_width),
                                           static_cast<int>(codec_.image_height)});
        part_ = Rect::between(grown.x - grown.x % unitWidth, grown.y - grown.y % unitHeight, grown.right(),
                              grown.bottom());
        return part_;
    }

    Image band(int top, int rows) override {
        if (top == 0) errors_.guard([&] { start(); });
        Image image({static_cast<int>(codec_.output_width), rows}, Depth::Bits8);
        std::vector<JSAMPROW> starts(static_cast<std::size_t>(rows));
        for (int y = 0; y < rows; ++y) starts[static_cast<std::size_t>(y)] = image.address(0, y);
        Bytes lastRow(part_ ? image.stride() : 0);
        errors_.guard([&] {
            for (JDIMENSION done = 0; done < starts.size();) {
                done += jpeg_read_scanlines(&codec_, &starts[done],
                                            static_cast<JDIMENSION>(starts.size()) - done);
            }
            if (part_ && top + rows == part_->height) skipToEnd(lastRow.data());
            if (codec_.output_scanline == codec_.output_height) jpeg_finish_decompress(&codec_);
        });
        // These two codings do not show where they were cut.
        if (feed_.ranOut() && (codec_.progressive_mode == TRUE || codec_.arith_code == TRUE))
            failAsTruncated();
        if (const int spare = std::exchange(suspectBytes_, 0); spare > 0) {
            run_.warn("{}: {} spare bytes follow its pixels; if the picture looks wrong, the file is damaged",
                      name_, spare);
        }
        return image;
    }

private:
    void start() {
        jpeg_start_decompress(&codec_);
        if (!part_) return;
        auto left = static_cast<JDIMENSION>(part_->x);
        auto width = static_cast<JDIMENSION>(part_->width);
        jpeg_crop_scanline(&codec_, &left, &width);
        if (static_cast<int>(left) != part_->x) errors_.fail("libjpeg cannot decode a part of it");
        if (part_->y > 0) jpeg_skip_scanlines(&codec_, static_cast<JDIMENSION>(part_->y));
    }

    // libjpeg would skip to the very end without reading anything, so the last row is decoded.
    void skipToEnd(JSAMPROW scratch) {
        const JDIMENSION left = codec_.output_height - codec_.output_scanline;
        if (left > 1) jpeg_skip_scanlines(&codec_, left - 1);
        while (codec_.output_scanline < codec_.output_height) jpeg_read_scanlines(&codec_, &scratch, 1);
    }

    // libjpeg only warns about damaged data, and paints the rest grey.
    static void judgeWarning(j_common_ptr codec, int level) {
        // Cameras pad before markers. Far more than that may mean that a scan lost its way.
        constexpr int kMostPadding = 256;
        if (level >= 0) return;
        auto& self = *static_cast<JpegDecoder*>(codec->client_data);
        switch (codec->err->msg_code) {
            case JWRN_ADOBE_XFORM:
            case JWRN_JFIF_MAJOR:
            case JWRN_NOT_SEQUENTIAL:
            case JWRN_BOGUS_ICC: return;
            case JWRN_EXTRANEOUS_DATA:
                if (const int count = codec->err->msg_parm.i[0];
                    count > kMostPadding && self.codec_.input_scan_number > 0) {
                    self.suspectBytes_ = count;
                }
                return;
            default:
                if (self.feed_.ranOut()) self.errors_.fail("the file is truncated");
                codec->err->error_exit(codec);
        }
    }

    [[noreturn]] static void failAsTruncated() { throw Error("cannot read the JPEG: the file is truncated"); }

    [[nodiscard]] std::vector<JpegSegment> segments() const {
        std::vector<JpegSegment> segments;
        for (jpeg_saved_marker_ptr saved = codec_.marker_list; saved != nullptr; saved = saved->next) {
            segments.push_back({saved->marker, Bytes(saved->data, saved->data + saved->data_length)});
        }
        return segments;
    }

    void readMarkers() {
        constexpr unsigned kWholeMarker = 0xFFFF;
        try {
            errors_.guard([&] {
                for (const int marker :
                     {jpeg_marker::App1, jpeg_marker::App2, jpeg_marker::App13, jpeg_marker::Comment}) {
                    jpeg_save_markers(&codec_, marker, kWholeMarker);
                }
                jpeg_read_header(&codec_, TRUE);
            });
        } catch (const Error&) {
            if (feed_.ranOut()) failAsTruncated();
            if (errors_.msg_code != JERR_BAD_PRECISION) throw;
            throw Error("fragmill does not read {}-bit JPEG; convert it to a 16-bit PNG first",
                        codec_.data_precision);
        }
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

    RunContext run_;
    std::string name_;
    BlobFeed feed_;
    JpegErrors errors_{"cannot read the JPEG"};
    jpeg_progress_mgr progress_{};
    jpeg_decompress_struct codec_{};
    std::optional<Rect> part_;  // that is decoded, if not all
    int suspectBytes_ = 0;
};

}  // namespace

std::unique_ptr<FrameSource> readJpeg(const Blob& file, const ReadOptions& options) {
    auto decoder = std::make_unique<JpegDecoder>(file, options);
    ImageHeader header = decoder->readHeader();
    const bool isCmyk = decoder->isCmyk();
    const int orientation = parseExif(header.metadata.annotations.exif).orientation;
    if (options.shrinkFactor) decoder->shrink(header, orientation, options.shrinkFactor);
    if (isCmyk) header.metadata.inventory.add(ItemKind::Descriptive, std::string(kCmykName));
    ImageStream picture(std::move(header), std::move(decoder));
    if (isCmyk) picture = cmykToSrgb(std::move(picture));
    picture = upright(std::move(picture), orientation);
    // Without its EXIF, the file may no longer say which way is up, or what its colours mean.
    const bool needsExif = orientation > 1 || exifNamesAdobeRgb(picture.header.metadata.annotations.exif);
    const bool needsNewPixels = options.profile || picture.header.metadata.decodeScale ||
                                (options.metadata == MetadataPolicy::None && needsExif);
    if (options.isToBeReplaced && !needsNewPixels) picture.unchangedFile = StoredFile{Container::Jpeg, file};
    return stillSource(std::move(picture));
}

}  // namespace fragmill
