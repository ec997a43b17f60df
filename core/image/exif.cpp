#include "core/image/exif.h"

namespace fragmill {
namespace {

enum Tag : std::uint16_t {
    Orientation = 0x112,
    XResolution = 0x11A,
    YResolution = 0x11B,
    ResolutionUnit = 0x128
};

// Reads numbers in the block's byte order; past its end they are zero.
struct TiffReader {
    ByteView bytes;
    bool bigEndian;

    [[nodiscard]] std::uint32_t number(std::size_t offset, std::size_t length) const {
        if (offset + length > bytes.size()) return 0;
        std::uint32_t value = 0;
        for (std::size_t i = 0; i < length; ++i) {
            value = value << 8 | bytes[offset + (bigEndian ? i : length - 1 - i)];
        }
        return value;
    }

    [[nodiscard]] std::uint32_t integerIn(std::size_t entry) const {
        constexpr std::uint32_t kLongType = 4;
        return number(entry + 8, number(entry + 2, 2) == kLongType ? 4 : 2);
    }

    [[nodiscard]] double rationalIn(std::size_t entry) const {
        const std::size_t offset = number(entry + 8, 4);
        const double denominator = number(offset + 4, 4);
        return denominator == 0 ? 0 : number(offset, 4) / denominator;
    }
};

}  // namespace

Exif parseExif(ByteView block) {
    constexpr std::string_view kPrefix{"Exif\0\0", 6};
    if (asText(block).starts_with(kPrefix)) block = block.subspan(kPrefix.size());
    const TiffReader tiff{block, asText(block).starts_with("MM")};
    constexpr std::uint32_t kTiffMagic = 42;
    if (tiff.number(2, 2) != kTiffMagic) return {};

    constexpr std::uint32_t kInch = 2;
    constexpr std::uint32_t kCentimetre = 3;
    constexpr std::size_t kEntryBytes = 12;
    Exif exif;
    Resolution perUnit;
    std::uint32_t unit = kInch;
    const std::size_t directory = tiff.number(4, 4);
    for (std::size_t i = 0; i < tiff.number(directory, 2); ++i) {
        const std::size_t entry = directory + 2 + i * kEntryBytes;
        switch (tiff.number(entry, 2)) {
            case Orientation: exif.orientation = static_cast<int>(tiff.integerIn(entry)); break;
            case XResolution: perUnit.xPerInch = tiff.rationalIn(entry); break;
            case YResolution: perUnit.yPerInch = tiff.rationalIn(entry); break;
            case ResolutionUnit: unit = tiff.integerIn(entry); break;
            default: break;
        }
    }
    if (perUnit.xPerInch > 0 && perUnit.yPerInch > 0 && (unit == kInch || unit == kCentimetre)) {
        const double unitsPerInch = unit == kInch ? 1 : 2.54;
        exif.resolution = Resolution{perUnit.xPerInch * unitsPerInch, perUnit.yPerInch * unitsPerInch};
    }
    return exif;
}

}  // namespace fragmill
