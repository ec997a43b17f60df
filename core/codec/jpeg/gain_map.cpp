#include "core/codec/jpeg/gain_map.h"

#include <algorithm>

#include "core/metadata/opaque.h"
#include "core/metadata/tiff_structure.h"

namespace fragmill {

bool isGainMap(ByteView picture) {
    constexpr std::size_t kHeadersWithin = 8192;
    const std::string_view headers = asText(picture).substr(0, kHeadersWithin);
    const std::array signs{"hdrgm", "hdrgainmap", "HDRGainMap", "iso:ts:21496"};
    return std::any_of(signs.begin(), signs.end(),
                       [&](const char* sign) { return headers.find(sign) != std::string_view::npos; });
}

std::optional<ByteView> findCopyableGainMap(ByteView file, const JpegLayout& layout) {
    if (!layout.end || layout.companions.size() != 1) return std::nullopt;
    const ByteView rest = file.subspan(*layout.end);
    const bool isAllThatFollows =
        layout.companions.front().length == rest.size() && asText(rest).starts_with("\xFF\xD8");
    if (!isAllThatFollows || !isGainMap(rest)) return std::nullopt;
    for (const JpegLayout::Segment& segment :
         findJpegLayout(Blob(Bytes(rest.begin(), rest.end()))).segments) {
        if (kindOfOpaqueData(segment.dataIn(rest)) != ItemKind::Unknown) return std::nullopt;
    }
    return rest;
}

JpegSegment indexOfGainMap(std::size_t offset, std::size_t photographBytes, std::size_t gainMapBytes) {
    using namespace std::string_view_literals;
    constexpr std::size_t kTags = 3;
    constexpr std::size_t kPictures = 2;
    constexpr std::size_t kPictureBytes = 16;
    constexpr std::size_t kPicturesOffset = TiffStructure::kHeaderBytes + 2 + kTags * 12 + 4;
    constexpr std::size_t kPrimaryPicture = 0x030000;
    JpegSegment index{.marker = jpeg_marker::App2};
    Bytes& data = index.data;
    const auto addTag = [&](std::uint16_t tag, std::uint16_t type, std::size_t count, std::size_t value) {
        appendBigEndian(data, tag, 2);
        appendBigEndian(data, type, 2);
        appendBigEndian(data, count, 4);
        appendBigEndian(data, value, 4);
    };
    const auto addPicture = [&](std::size_t attributes, std::size_t length, std::size_t start) {
        for (const std::size_t field : {attributes, length, start}) appendBigEndian(data, field, 4);
        appendBigEndian32(data, 0);  // No other picture depends on this one.
    };
    append(data, asBytes(kPictureIndexPrefix));
    // Offsets count from this TIFF header.
    const std::size_t base = offset + JpegLayout::Segment::kHeaderBytes + data.size();
    append(data, asBytes("MM\0*\0\0\0\x08"sv));
    appendBigEndian(data, kTags, 2);
    addTag(0xB000, tiff_type::Undefined, 4, readBigEndian32(asBytes("0100")));  // The version.
    addTag(0xB001, tiff_type::Long, 1, kPictures);
    addTag(0xB002, tiff_type::Undefined, kPictures * kPictureBytes, kPicturesOffset);
    appendBigEndian32(data, 0);  // No directory follows.
    addPicture(kPrimaryPicture, photographBytes, 0);
    addPicture(0, gainMapBytes, photographBytes - base);
    return index;
}

}  // namespace fragmill
