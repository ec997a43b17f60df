#include "core/image/format.h"

#include <algorithm>
#include <array>

#include "core/support/error.h"
#include "core/support/suggest.h"
#include "core/support/text.h"

namespace fragmill {
namespace {

using namespace std::string_view_literals;

struct Magic {
    std::size_t offset;
    std::string_view bytes;
    Signature signature;
};

constexpr std::array kMagics{
    Magic{0, "\x89PNG", {"PNG", Format::Png}},
    Magic{0, "\xFF\xD8\xFF", {"JPEG", Format::Jpeg}},
    Magic{8, "WEBP", {"WebP", Format::WebP}},
    Magic{0, "GIF87a", {"GIF", Format::Gif}},
    Magic{0, "GIF89a", {"GIF", Format::Gif}},
    Magic{0, "#?RADIANCE", {"HDR", Format::Hdr}},
    Magic{0, "#?RGBE", {"HDR", Format::Hdr}},
    Magic{0, "II*\0"sv, {"TIFF", {}}},
    Magic{0, "MM\0*"sv, {"TIFF", {}}},
    Magic{0, "II+\0"sv, {"TIFF", {}}},
    Magic{0, "MM\0+"sv, {"TIFF", {}}},
    Magic{4, "ftyphei", {"HEIC", {}}},
    Magic{4, "ftyphev", {"HEIC", {}}},
    Magic{4, "ftypmif1", {"HEIC", {}}},
    Magic{4, "ftypmsf1", {"HEIC", {}}},
    Magic{4, "ftypavi", {"AVIF", {}}},
    Magic{4, "ftypcrx", {"camera raw", {}}},
    Magic{0, "FUJIFILMCCD", {"camera raw", {}}},
    Magic{0, "IIRO", {"camera raw", {}}},
    Magic{0, "IIU\0"sv, {"camera raw", {}}},
    Magic{0, "\xFF\x0A", {"JPEG XL", {}}},
    Magic{4, "JXL \r\n", {"JPEG XL", {}}},
    Magic{4, "jP  \r\n", {"JPEG 2000", {}}},
    Magic{0, "\xFF\x4F\xFF\x51", {"JPEG 2000", {}}},
    Magic{0, "\x76\x2F\x31\x01", {"OpenEXR", {}}},
    Magic{0, "qoif", {"QOI", {}}},
    Magic{0, "DDS |", {"DDS", {}}},
    Magic{0, "\0\0\1\0\1\0"sv, {"ICO", {}}},
    Magic{0, "\x0A\x05\x01"sv, {"PCX", {}}},
    Magic{0, "gimp xcf", {"XCF", {}}},
};

struct Extension {
    std::string_view name;
    Format format;
};

constexpr std::array kWritable{
    Extension{"png", Format::Png},   Extension{"jpg", Format::Jpeg}, Extension{"jpeg", Format::Jpeg},
    Extension{"webp", Format::WebP}, Extension{"gif", Format::Gif},  Extension{"bmp", Format::Bmp},
    Extension{"tga", Format::Tga},   Extension{"hdr", Format::Hdr},
};

bool isOneOf(int value, std::initializer_list<int> allowed) {
    return std::find(allowed.begin(), allowed.end(), value) != allowed.end();
}

// "BM" alone also starts ordinary words, so the header's length is checked too.
bool looksLikeBmp(ByteView start) {
    return start.size() >= 18 && asText(start).starts_with("BM") &&
           isOneOf(start[14], {12, 40, 52, 56, 108, 124}) && start[15] == 0;
}

Signature identifyBmp(ByteView start) {
    constexpr std::size_t kCompressionOffset = 30;
    const bool isRunLength =
        start[14] > 12 && start.size() > kCompressionOffset && isOneOf(start[kCompressionOffset], {1, 2});
    return isRunLength ? Signature{"run-length BMP", {}} : Signature{"BMP", Format::Bmp};
}

// stb_image misreads deeper files instead of refusing them.
Signature identifyPsd(std::string_view text) {
    constexpr std::size_t kDepthOffset = 22;
    const bool is8BitRgb =
        text.size() < kDepthOffset || text.substr(kDepthOffset).starts_with("\0\x08\0\x03"sv);
    return is8BitRgb ? Signature{"PSD", Format::Psd} : Signature{"PSD other than 8-bit RGB", {}};
}

// TGA has no signature; these are the header values that make sense.
bool looksLikeTga(ByteView start) {
    if (start.size() < 18) return false;
    const bool typeFits =
        start[1] == 1 ? isOneOf(start[2], {1, 9}) : start[1] == 0 && isOneOf(start[2], {2, 3, 10, 11});
    const bool hasPixels = (start[12] | start[13]) != 0 && (start[14] | start[15]) != 0;
    return typeFits && hasPixels && isOneOf(start[16], {8, 15, 16, 24, 32}) && start[17] < 0x40;
}

std::optional<Signature> identifyNetpbm(std::string_view text) {
    if (text.size() < 4 || text[0] != 'P' || !isSpace(text[2])) return std::nullopt;
    if (text.starts_with("P7\nWIDTH")) return Signature{"PAM", {}};
    const std::string_view header = trim(text.substr(2));
    if (header.empty() || (!isDigit(header.front()) && header.front() != '#')) return std::nullopt;
    if (text[1] == '5' || text[1] == '6') return Signature{"PNM", Format::Pnm};
    if (text[1] >= '1' && text[1] <= '4') return Signature{"plain or 1-bit PNM", {}};
    return std::nullopt;
}

}  // namespace

std::optional<Signature> identify(ByteView start) {
    const std::string_view text = asText(start).substr(0, kSignatureBytes);
    for (const Magic& magic : kMagics) {
        if (text.size() >= magic.offset && text.substr(magic.offset).starts_with(magic.bytes)) {
            return magic.signature;
        }
    }
    if (text.starts_with("8BPS")) return identifyPsd(text);
    if (looksLikeBmp(start)) return identifyBmp(start);
    if (looksLikeTga(start)) return Signature{"TGA", Format::Tga};
    const bool startsAsXml = text.starts_with("<?xml") || text.starts_with("<svg");
    if (startsAsXml && text.find("<svg") != std::string_view::npos) return Signature{"SVG", {}};
    return identifyNetpbm(text);
}

bool hasImageExtension(const Path& path) {
    constexpr std::array kOthers{"ppm"sv,  "pgm"sv,  "pnm"sv,  "psd"sv, "tif"sv, "tiff"sv,
                                 "heic"sv, "heif"sv, "avif"sv, "jxl"sv, "ico"sv};
    const std::string extension = extensionOf(path);
    return findNamed(kWritable, extension) != nullptr ||
           std::find(kOthers.begin(), kOthers.end(), extension) != kOthers.end();
}

Format writableFormat(std::string_view extension) {
    if (const Extension* known = findNamed(kWritable, toLower(extension))) return known->format;
    throw SetupError("{}", unknownName("output format", extension, namesOf(kWritable)));
}

}  // namespace fragmill
