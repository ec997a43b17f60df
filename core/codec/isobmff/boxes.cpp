#include "core/codec/isobmff/boxes.h"

#include "core/codec/common/byte_cursor.h"

namespace fragmill {

ByteView IsoBoxList::dataOf(std::string_view type) const {
    for (const IsoBox& box : boxes) {
        if (box.type == type) return box.data;
    }
    return {};
}

std::optional<IsoBoxHeader> readIsoBoxHeader(ByteView bytes, std::size_t available) {
    // Two lengths are too short for a box, and say something else.
    constexpr std::uint64_t kRunsToTheEnd = 0;
    constexpr std::uint64_t kLongLengthFollows = 1;
    if (bytes.size() < IsoBoxHeader::kShortBytes) return std::nullopt;
    ByteCursor cursor(bytes);
    std::uint64_t length = cursor.big32();
    const std::string_view type = asText(cursor.take(4));
    if (length == kRunsToTheEnd) {
        length = available;
    } else if (length == kLongLengthFollows && bytes.size() >= IsoBoxHeader::kLongBytes) {
        length = readBigEndian(cursor.take(sizeof length));
    }
    const std::size_t headerBytes = bytes.size() - cursor.rest().size();
    if (length < headerBytes || length > available) return std::nullopt;
    return IsoBoxHeader{.type = type, .headerBytes = headerBytes, .dataBytes = length - headerBytes};
}

IsoBoxList splitIsoBoxes(ByteView bytes) {
    IsoBoxList list{.rest = bytes};
    while (const std::optional<IsoBoxHeader> header = readIsoBoxHeader(list.rest, list.rest.size())) {
        if (header->type.front() == '\0') break;  // This is padding.
        list.boxes.push_back({header->type, list.rest.subspan(header->headerBytes, header->dataBytes)});
        list.rest = list.rest.subspan(header->headerBytes + header->dataBytes);
    }
    return list;
}

ByteView findBoxData(ByteView boxes, std::initializer_list<std::string_view> path) {
    for (const std::string_view type : path) boxes = splitIsoBoxes(boxes).dataOf(type);
    return boxes;
}

void appendBox(Bytes& boxes, std::string_view type, ByteView data) {
    appendBigEndian32(boxes, static_cast<std::uint32_t>(IsoBoxHeader::kShortBytes + data.size()));
    append(boxes, asBytes(type));
    append(boxes, data);
}

}  // namespace fragmill
