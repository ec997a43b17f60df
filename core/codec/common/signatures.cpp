#include "core/codec/common/signatures.h"

#include <algorithm>

#include "core/support/bytes.h"
#include "core/support/text.h"

namespace fragmill::signature {
namespace {

using namespace std::string_view_literals;

bool isOneOf(int value, std::initializer_list<int> allowed) {
    return std::find(allowed.begin(), allowed.end(), value) != allowed.end();
}

// As the main brand of an ISO media file, or as a compatible one.
bool hasBrand(std::string_view start, std::initializer_list<std::string_view> brands) {
    if (!hasAt(start, 4, "ftyp")) return false;
    const std::size_t end = std::min<std::size_t>(readBigEndian32(asBytes(start)), start.size());
    for (std::size_t at = 8; at < end; at += 4) {
        if (std::find(brands.begin(), brands.end(), start.substr(at, 4)) != brands.end()) return true;
    }
    return false;
}

}  // namespace

// "BM" alone also starts ordinary words, so the header's length is checked too.
bool isBmp(std::string_view start) {
    return start.size() >= 18 && start.starts_with("BM") &&
           isOneOf(asBytes(start)[14], {12, 16, 40, 52, 56, 64, 108, 124}) && start[15] == 0;
}

// TGA has no signature; these are the header values that make sense.
bool isTga(std::string_view start) {
    const ByteView header = asBytes(start);
    if (header.size() < 18) return false;
    const bool typeFits =
        header[1] == 1 ? isOneOf(header[2], {1, 9}) : header[1] == 0 && isOneOf(header[2], {2, 3, 10, 11});
    const bool hasPixels = (header[12] | header[13]) != 0 && (header[14] | header[15]) != 0;
    return typeFits && hasPixels && isOneOf(header[16], {8, 15, 16, 24, 32}) && header[17] < 0x40;
}

bool isSvg(std::string_view start) {
    return start.starts_with("<svg") ||
           (start.starts_with("<?xml") && start.find("<svg") != std::string_view::npos);
}

bool isTiff(std::string_view start) {
    return start.starts_with("II*\0"sv) || start.starts_with("MM\0*"sv) || start.starts_with("II+\0"sv) ||
           start.starts_with("MM\0+"sv);
}

bool isIco(std::string_view start) {
    return start.size() >= 22 && start.starts_with("\0\0\1\0"sv) && start[4] != 0 && start[5] == 0;
}

bool isCameraRaw(std::string_view start) {
    return hasAt(start, 4, "ftypcrx") || start.starts_with("FUJIFILMCCD") || start.starts_with("IIRO") ||
           start.starts_with("IIU\0"sv) || (isTiff(start) && hasAt(start, 8, "CR\2"));
}

bool isNetpbm(std::string_view start, std::string_view kinds) {
    if (start.size() < 4 || start[0] != 'P' || kinds.find(start[1]) == std::string_view::npos) return false;
    const std::string_view header = trim(start.substr(2));
    return !header.empty() && ((isSpace(start[2]) && isDigit(header.front())) || header.front() == '#');
}

bool isPam(std::string_view start) {
    return start.starts_with("P7\n") && start.find("WIDTH") != std::string_view::npos;
}

bool isAvif(std::string_view start) {
    return hasBrand(start, {"avif", "avis"});
}

bool isHeic(std::string_view start) {
    return hasBrand(start, {"heic", "heix", "heim", "heis", "hevc", "hevx", "mif1", "msf1"});
}

// Old files start with any box, whose length cannot be mistaken for text.
bool isQuickTime(std::string_view start) {
    return hasAt(start, 4, "ftypqt") ||
           (start.starts_with('\0') &&
            (hasAt(start, 4, "moov") || hasAt(start, 4, "mdat") || hasAt(start, 4, "wide")));
}

bool isMatroska(std::string_view start) {
    return start.starts_with("\x1A\x45\xDF\xA3");
}

// Each packet of 188 bytes starts with a G. Camcorders put four bytes before each.
bool isTransportStream(std::string_view start) {
    const auto hasPackets = [&](std::size_t prefix) {
        const std::size_t length = prefix + 188;
        return hasAt(start, prefix, "G") && hasAt(start, prefix + length, "G") &&
               hasAt(start, prefix + 2 * length, "G");
    };
    return (hasPackets(0) || hasPackets(4)) && start.find('\0') != std::string_view::npos;
}

}  // namespace fragmill::signature
