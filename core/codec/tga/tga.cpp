#include "core/codec/tga/tga.h"

#include "core/codec/common/byte_cursor.h"
#include "core/frames/sources.h"
#include "core/image/convert.h"
#include "core/metadata/opaque.h"

namespace fragmill {
namespace {

using Pixel = std::array<std::uint8_t, 4>;

constexpr std::size_t kHeaderBytes = 18;

// Version 2 ends with the offsets of two further areas. Zero stands for an area that the file lacks.
struct TgaFooter {
    std::size_t extensionOffset = 0;
    std::size_t developerOffset = 0;
    std::size_t length = 0;  // It is zero in version 1.
};

TgaFooter readTgaFooter(const Blob& file) {
    constexpr std::size_t kFooterBytes = 26;
    constexpr std::size_t kSignatureOffset = 8;
    const Bytes footer = file.slice(file.size() - std::min(file.size(), kFooterBytes), kFooterBytes);
    if (asText(footer).find("TRUEVISION-XFILE") != kSignatureOffset) return {};
    ByteCursor cursor(footer);
    return {
        .extensionOffset = cursor.little32(), .developerOffset = cursor.little32(), .length = kFooterBytes};
}

struct TgaHeader {
    enum Kind { Mapped = 1, TrueColor, Grey };
    enum class Alpha { None, Straight, Premultiplied };

    explicit TgaHeader(const Blob& file) {
        const Bytes start = file.slice(0, kHeaderBytes);
        ByteCursor cursor(start);
        idBytes = cursor.byte();
        const bool hasMap = cursor.byte() == 1;
        const int type = cursor.byte();
        kind = static_cast<Kind>(type & 3);
        hasRuns = type > Grey;
        firstMapIndex = cursor.little16();
        mapLength = cursor.little16() * std::size_t{hasMap ? 1U : 0U};
        mapBits = cursor.byte();
        cursor.take(4);  // where it goes on a screen
        size.width = cursor.little16();
        size.height = cursor.little16();
        bits = cursor.byte();
        const int descriptor = cursor.byte();
        isRightToLeft = (descriptor & 0x10) != 0;
        isTopDown = (descriptor & 0x20) != 0;
        const int colorBits = kind == Mapped ? mapBits : bits;
        const bool hasRoom = colorBits == 16 || colorBits == 32;
        // Some writers count the alpha bits of the index, which has none.
        const bool saysAlpha = (descriptor & 0xF) != 0 || (kind == Mapped && mapBits == 32);
        if (hasRoom) alpha = statedAlpha(file).value_or(saysAlpha ? Alpha::Straight : Alpha::None);
        const bool isKnown =
            kind == Grey ? bits == 8 || bits == 16 : colorBits == 15 || colorBits == 24 || hasRoom;
        if (!isKnown) throw Error("the header is damaged");
    }

    // Version 2 says in an extension what the spare bits mean.
    static std::optional<Alpha> statedAlpha(const Blob& file) {
        constexpr std::size_t kAlphaTypeOffset = 494;
        constexpr std::uint8_t kStraightType = 3;
        constexpr std::uint8_t kPremultipliedType = 4;
        const std::size_t extension = readTgaFooter(file).extensionOffset;
        const Bytes alphaType = file.slice(extension + kAlphaTypeOffset, 1);
        if (extension == 0 || alphaType.empty()) return std::nullopt;
        if (alphaType.front() == kPremultipliedType) return Alpha::Premultiplied;
        return alphaType.front() == kStraightType ? Alpha::Straight : Alpha::None;
    }

    Kind kind = TrueColor;
    bool hasRuns = false;
    std::size_t idBytes = 0;
    std::size_t firstMapIndex = 0;
    std::size_t mapLength = 0;
    int mapBits = 0;
    Size size;
    int bits = 0;
    bool isRightToLeft = false;
    bool isTopDown = false;
    Alpha alpha = Alpha::None;
};

// A run of pixels that are all stored, or that repeat one.
struct TgaPacket {
    std::size_t pixels = 0;
    bool repeats = false;

    static TgaPacket of(std::uint8_t code) { return {.pixels = (code & 0x7FU) + 1, .repeats = code >= 0x80}; }
};

std::size_t bytesFor(int bits) {
    return static_cast<std::size_t>(bits + 7) / 8;
}

Pixel colorOf(ByteView stored) {
    if (stored.size() > 2)
        return {stored[2], stored[1], stored[0], stored.size() == 4 ? stored[3] : std::uint8_t{UINT8_MAX}};
    const std::uint32_t word = readLittleEndian(stored);
    const auto five = [&](int shift) {
        return static_cast<std::uint8_t>(((word >> shift & 31) * UINT8_MAX + 15) / 31);
    };
    return {five(10), five(5), five(0), static_cast<std::uint8_t>((word >> 15) * UINT8_MAX)};
}

void makeAlphaStraight(const TgaHeader& header, Image& image) {
    // One bit of alpha that is never set is one that nobody meant.
    const bool hasOneBit = header.kind != TgaHeader::Grey && (header.bits == 16 || header.mapBits == 16);
    if (header.alpha == TgaHeader::Alpha::None || (hasOneBit && isInvisible(image))) makeOpaque(image);
    if (header.alpha == TgaHeader::Alpha::Premultiplied) unpremultiply(image);
}

Image decode(const TgaHeader& header, ByteView file) {
    ByteCursor cursor(file);
    cursor.take(kHeaderBytes + header.idBytes);
    std::vector<Pixel> map(header.firstMapIndex, Pixel{0, 0, 0, UINT8_MAX});
    for (std::size_t i = 0; i < header.mapLength; ++i)
        map.push_back(colorOf(cursor.take(bytesFor(header.mapBits))));
    const auto next = [&]() -> Pixel {
        const ByteView stored = cursor.take(bytesFor(header.bits));
        if (header.kind == TgaHeader::TrueColor) return colorOf(stored);
        if (header.kind == TgaHeader::Grey) return {stored[0], stored[0], stored[0], stored.back()};
        return readLittleEndian(stored) < map.size() ? map[readLittleEndian(stored)]
                                                     : Pixel{0, 0, 0, UINT8_MAX};
    };

    const auto [width, height] = header.size;
    Image image(header.size, Depth::Bits8);
    Pixel pixel{};
    TgaPacket packet;
    for (int y = 0; y < height; ++y) {
        auto* row = reinterpret_cast<Pixel*>(image.address(0, header.isTopDown ? y : height - 1 - y));
        for (int x = 0; x < width; ++x) {
            const bool startsPacket = header.hasRuns && packet.pixels == 0;
            if (startsPacket) packet = TgaPacket::of(cursor.byte());
            if (header.hasRuns) --packet.pixels;
            if (startsPacket || !packet.repeats) pixel = next();
            row[header.isRightToLeft ? width - 1 - x : x] = pixel;
        }
    }
    makeAlphaStraight(header, image);
    return image;
}

ByteView bytesAfterPixels(const TgaHeader& header, ByteView file) {
    ByteCursor cursor(file);
    cursor.take(kHeaderBytes + header.idBytes + header.mapLength * bytesFor(header.mapBits));
    auto left = static_cast<std::size_t>(header.size.area());
    while (left > 0) {
        const TgaPacket packet = header.hasRuns ? TgaPacket::of(cursor.byte()) : TgaPacket{.pixels = left};
        const std::size_t pixels = std::min(packet.pixels, left);
        cursor.take((packet.repeats ? 1 : pixels) * bytesFor(header.bits));
        left -= pixels;
    }
    return cursor.rest();
}

}  // namespace

Inventory listTgaItems(const Blob& file) {
    const TgaHeader header(file);
    const TgaFooter footer = readTgaFooter(file);
    Inventory inventory;
    inventory.add(ItemKind::Decoded, "pixels");
    if (header.idBytes > 0) inventory.add(ItemKind::Descriptive, "image ID");
    if (footer.extensionOffset != 0) inventory.add(ItemKind::Descriptive, "extension area");
    if (footer.developerOffset != 0) inventory.add(ItemKind::Unknown, "developer area");
    if (footer.extensionOffset == 0 && footer.developerOffset == 0) {
        const ByteView rest = bytesAfterPixels(header, file.whole());
        addTrailer(inventory, rest.first(rest.size() - std::min(footer.length, rest.size())), std::nullopt);
    }
    return inventory;
}

std::unique_ptr<FrameSource> readTga(const Blob& file, const ReadOptions& options) {
    const TgaHeader header(file);
    checkImageSize(header.size.width, header.size.height, options.run.limits());
    ImageHeader known{.size = header.size, .knownOpaque = header.alpha == TgaHeader::Alpha::None};
    known.metadata.wasGrey = header.kind == TgaHeader::Grey;
    return stillSource(
        deferredStream(std::move(known), [header, file] { return decode(header, file.whole()); }));
}

}  // namespace fragmill
