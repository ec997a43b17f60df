#pragma once

#include <optional>

#include "core/support/bytes.h"

// The boxes of the ISO base media file format, on which MP4, HEIC, AVIF and JPEG XL's container are built.
namespace fragmill {

// What stands before a box's data.
struct IsoBoxHeader {
    static constexpr std::size_t kShortBytes = 8;
    static constexpr std::size_t kLongBytes = 16;

    std::string_view type;
    std::size_t headerBytes = 0;
    std::size_t dataBytes = 0;
};

// Reads the header at the start of `bytes`. `available` is the length from there to the end of whatever holds
// the box. The result is empty unless the whole box fits.
std::optional<IsoBoxHeader> readIsoBoxHeader(ByteView bytes, std::size_t available);

// The views are of the bytes that were split.
struct IsoBox {
    std::string_view type;
    ByteView data;
};

struct IsoBoxList {
    std::vector<IsoBox> boxes;
    ByteView rest;  // These bytes follow the last whole box.

    // The data of the first box of this type, or nothing if there is none.
    [[nodiscard]] ByteView dataOf(std::string_view type) const;
};

// Splits one level of boxes. A box's data may be split in turn.
IsoBoxList splitIsoBoxes(ByteView bytes);

// The data of the first box at a path below `boxes`, or nothing if there is none.
ByteView findBoxData(ByteView boxes, std::initializer_list<std::string_view> path);

void appendBox(Bytes& boxes, std::string_view type, ByteView data);

}  // namespace fragmill
