#include "core/codec/jpeg_layout.h"

#include "core/codec/jpeg.h"
#include "core/image/tiff_structure.h"

namespace fragmill {
namespace {

constexpr std::uint8_t kEndOfImage = 0xD9;
constexpr std::uint8_t kApp2 = 0xE2;

// Stuffing, restarts and the start of the image have no length.
bool standsAlone(std::uint8_t marker) {
    return marker <= 1 || (marker >= 0xD0 && marker <= 0xD8);
}

// `index` is a TIFF structure at `base` in the file, from which its offsets count.
std::vector<JpegLayout::Companion> readPictureIndex(ByteView index, std::size_t base) {
    constexpr std::uint32_t kEntriesTag = 0xB002;
    constexpr std::size_t kEntryBytes = 16;
    constexpr std::uint32_t kMultiFrameClass = 2;
    const TiffStructure tiff(index);
    std::vector<JpegLayout::Companion> companions;
    for (const std::size_t entry : tiff.entriesOf(tiff.firstDirectory())) {
        if (tiff.tagOf(entry) != kEntriesTag) continue;
        const std::size_t end = std::min(tiff.offsetIn(entry) + tiff.countOf(entry), index.size());
        for (std::size_t at = tiff.offsetIn(entry) + kEntryBytes; at < end; at += kEntryBytes) {
            companions.push_back({.offset = base + tiff.number(at + 8, 4),
                                  .length = tiff.number(at + 4, 4),
                                  .isOwnView = (tiff.number(at, 4) >> 16 & 0xFF) == kMultiFrameClass});
        }
    }
    return companions;
}

}  // namespace

JpegLayout findJpegLayout(ByteStream& stream) {
    constexpr std::string_view kIndexName{"MPF\0", 4};
    JpegLayout layout;
    for (std::size_t at = 0; at <= limits::kImageFileBytes;) {
        const ByteView ahead = stream.peek(at + 2);
        if (ahead.size() < at + 2) break;
        at = std::min(asText(ahead).find('\xFF', at), ahead.size() - 1);
        if (at + 1 == ahead.size()) continue;
        const std::uint8_t marker = ahead[at + 1];
        at += marker == 0xFF ? 1 : 2;
        if (marker == kEndOfImage) {
            layout.end = at;
            break;
        }
        if (marker == 0xFF || standsAlone(marker)) continue;

        if (stream.peek(at + 2).size() < at + 2) break;
        const std::size_t length = std::max<std::size_t>(readBigEndian16(stream.peek(0).subspan(at)), 2);
        if (stream.peek(at + length).size() < at + length) break;
        const ByteView segment = stream.peek(0).subspan(at + 2, length - 2);
        if (marker == kApp2 && asText(segment).starts_with(kIndexName)) {
            layout.companions =
                readPictureIndex(segment.subspan(kIndexName.size()), at + 2 + kIndexName.size());
        }
        at += length;
    }
    return layout;
}

// A preview or a gain map belongs to its photograph, and is not the stream's next frame.
std::size_t measureJpeg(ByteStream& stream) {
    const JpegLayout layout = findJpegLayout(stream);
    std::size_t length = layout.end.value_or(SIZE_MAX);
    for (const JpegLayout::Companion& companion : layout.companions) {
        length = std::max(length, companion.offset + companion.length);
    }
    return length;
}

}  // namespace fragmill
