#include "core/codec/common/bilevel.h"
#include "core/codec/modules/tiff/exif.h"
#include "core/codec/modules/tiff/tiff.h"
#include "core/color/profile.h"
#include "core/metadata/tiff_structure.h"

namespace fragmill::tiff {
namespace {

class TiffSink final : public FrameSink {
public:
    TiffSink(EncodeOptions options, ByteSink& sink) : options_(std::move(options)), sink_(sink) {}

    // libtiff compresses as it writes, so all the work waits for its turn.
    Commit encode(Frame frame) override {
        return [this, picture = std::make_shared<ImageStream>(std::move(frame.picture))] {
            addPage(std::move(*picture));
        };
    }

    void finish() override {
        Bytes bytes = file_->take();
        insertExif(exifOfPages_, bytes);
        sink_.write(bytes);
    }

private:
    void addPage(ImageStream picture) {
        const Bytes& exif = exifOfPages_.emplace_back(picture.header.metadata.annotations.exif);
        if (!file_) file_.emplace(TiffStructure(exif).isBigEndian() ? std::endian::big : std::endian::little);
        if (hasMakerNotes(exif))
            options_.run.warnOnce("TIFF maker notes",
                                  "{}: TIFF cannot hold EXIF's maker notes; JPEG and PNG can", options_.name);
        if (settleBilevel(picture, options_)) return addBilevelPage(std::move(picture).whole());
        const ColorModel model = settleColorModel(picture);
        std::vector<std::size_t> channels =
            model == ColorModel::Grey ? std::vector<std::size_t>{0} : std::vector<std::size_t>{0, 1, 2};
        if (!settleOpacity(picture)) channels.push_back(3);
        describePixels(picture.header, channels.size());
        describeMeaning(picture.header.metadata, model);

        for (std::uint32_t y = 0; picture.hasMore();) {
            const Image band = picture.nextBand();
            withSampleType(band.depth(), [&]<typename Sample>(Sample) {
                std::vector<Sample> stored(static_cast<std::size_t>(band.width()) * channels.size());
                for (int row = 0; row < band.height(); ++row) {
                    const std::span<const Sample> rgba = band.row<Sample>(row);
                    auto next = stored.begin();
                    for (std::size_t at = 0; at < rgba.size(); at += Image::kChannels) {
                        for (const std::size_t channel : channels) *next++ = rgba[at + channel];
                    }
                    file_->check(TIFFWriteScanline(file_->get(), stored.data(), y++, 0) == 1);
                }
            });
        }
        file_->check(TIFFWriteDirectory(file_->get()) == 1);
    }

    // It is compressed as a fax is, which suits scans.
    void addBilevelPage(const Image& image) {
        File& file = *file_;
        file.set(TIFFTAG_IMAGEWIDTH, image.width());
        file.set(TIFFTAG_IMAGELENGTH, image.height());
        file.set(TIFFTAG_BITSPERSAMPLE, 1);
        file.set(TIFFTAG_SAMPLESPERPIXEL, 1);
        file.set(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISWHITE);
        file.set(TIFFTAG_COMPRESSION, COMPRESSION_CCITTFAX4);
        file.set(TIFFTAG_ROWSPERSTRIP, image.height());
        describeMeaning(image.metadata, ColorModel::Grey);
        for (int y = 0; y < image.height(); ++y) {
            Bytes row = packBilevelRow(image, y);
            file.check(TIFFWriteScanline(file.get(), row.data(), static_cast<std::uint32_t>(y), 0) == 1);
        }
        file.check(TIFFWriteDirectory(file.get()) == 1);
    }

    void describePixels(const ImageHeader& header, std::size_t channels) {
        const bool isFloat = header.depth == Depth::Float;
        File& file = *file_;
        file.set(TIFFTAG_IMAGEWIDTH, header.size.width);
        file.set(TIFFTAG_IMAGELENGTH, header.size.height);
        file.set(TIFFTAG_BITSPERSAMPLE, withSampleType(header.depth, [](auto sample) {
                     return static_cast<int>(8 * sizeof sample);
                 }));
        file.set(TIFFTAG_SAMPLEFORMAT, isFloat ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_UINT);
        file.set(TIFFTAG_SAMPLESPERPIXEL, static_cast<int>(channels));
        file.set(TIFFTAG_PHOTOMETRIC, channels <= 2 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
        file.set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
        if (constexpr std::uint16_t kStraight = EXTRASAMPLE_UNASSALPHA; channels % 2 == 0)
            file.set(TIFFTAG_EXTRASAMPLES, 1, &kStraight);
        file.set(TIFFTAG_COMPRESSION, COMPRESSION_ADOBE_DEFLATE);
        file.set(TIFFTAG_ZIPQUALITY, options_.compression == Compression::Fast ? 1 : 9);
        // libtiff's predictor for floats writes the wrong bytes in the other byte order.
        if (!isFloat || TIFFIsByteSwapped(file.get()) == 0)
            file.set(TIFFTAG_PREDICTOR, isFloat ? PREDICTOR_FLOATINGPOINT : PREDICTOR_HORIZONTAL);
        file.set(TIFFTAG_ROWSPERSTRIP, std::min(bandRowsFor(header.size.width), header.size.height));
    }

    void describeMeaning(const Metadata& metadata, ColorModel model) {
        const auto setBytes = [&](std::uint32_t tag, ByteView bytes) {
            if (!bytes.empty()) file_->set(tag, static_cast<std::uint32_t>(bytes.size()), bytes.data());
        };
        setBytes(TIFFTAG_ICCPROFILE, metadata.color.isLinear()
                                         ? profileFor({.transfer = TransferFunction::Linear}, model)
                                         : equivalentProfile(metadata.color, model, options_.run));
        setBytes(TIFFTAG_XMLPACKET, asBytes(metadata.annotations.xmp));
        setBytes(TIFFTAG_RICHTIFFIPTC, metadata.annotations.iptc);
        setBytes(TIFFTAG_PHOTOSHOP, metadata.annotations.photoshop);
        if (const auto& resolution = metadata.resolution) {
            file_->set(TIFFTAG_RESOLUTIONUNIT, RESUNIT_INCH);
            file_->set(TIFFTAG_XRESOLUTION, resolution->xPerInch);
            file_->set(TIFFTAG_YRESOLUTION, resolution->yPerInch);
        } else if (const auto& aspect = metadata.statedPixelAspect) {
            file_->set(TIFFTAG_RESOLUTIONUNIT, RESUNIT_NONE);
            file_->set(TIFFTAG_XRESOLUTION, static_cast<double>(aspect->denominator));
            file_->set(TIFFTAG_YRESOLUTION, static_cast<double>(aspect->numerator));
        }
    }

    EncodeOptions options_;
    ByteSink& sink_;
    std::vector<Bytes> exifOfPages_;
    std::optional<File> file_;
};

std::unique_ptr<FrameSink> animate(const EncodeOptions& options, ByteSink& sink) {
    return std::make_unique<TiffSink>(options, sink);
}

}  // namespace

extern "C" const CodecModule fragmillModule{.read = read, .animate = animate};

}  // namespace fragmill::tiff
