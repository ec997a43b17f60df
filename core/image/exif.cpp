#include "core/image/exif.h"

#include "core/image/tiff_structure.h"

namespace fragmill {
namespace {

enum Tag : std::uint16_t {
    Orientation = 0x112,
    XResolution = 0x11A,
    YResolution = 0x11B,
    ResolutionUnit = 0x128
};

}  // namespace

Exif parseExif(ByteView block) {
    constexpr std::string_view kPrefix{"Exif\0\0", 6};
    if (asText(block).starts_with(kPrefix)) block = block.subspan(kPrefix.size());
    const TiffStructure tiff(block);

    constexpr std::uint32_t kInch = 2;
    constexpr std::uint32_t kCentimetre = 3;

    Exif exif;
    Resolution perUnit;
    std::uint32_t unit = kInch;
    for (const std::size_t entry : tiff.entriesOf(tiff.firstDirectory())) {
        switch (tiff.tagOf(entry)) {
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
