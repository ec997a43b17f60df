#include "core/codec/isobmff/heif_writer.h"

#include <algorithm>

#include "core/support/error.h"

namespace fragmill {
namespace {

// Throws if the number is too large for a field of this many bytes.
void appendField(Bytes& box, std::size_t value, int bytes) {
    if (value >> 8 * bytes != 0) throw Error("AVIF cannot hold so many or such large items");
    appendBigEndian(box, value, bytes);
}

Bytes startFullBox(std::uint8_t version = 0, std::uint8_t flags = 0) {
    return {version, 0, 0, flags};
}

Bytes itemInfoTable(const HeifItems& items) {
    Bytes table = startFullBox();
    appendField(table, items.size(), 2);
    for (const auto& [id, item] : items) {
        Bytes entry = startFullBox(2);
        appendField(entry, id, 2);
        appendField(entry, 0, 2);  // It is not protected.
        append(entry, asBytes(item.type));
        append(entry, asBytes(item.texts));
        appendBox(table, "infe", entry);
    }
    return table;
}

// The items' data follow one another from `offset` on.
Bytes locationTable(const std::map<HeifItemId, Bytes>& data, std::size_t offset) {
    constexpr std::size_t kOffsetsAndLengthsOfFourBytes = 0x4400;
    Bytes table = startFullBox();
    appendField(table, kOffsetsAndLengthsOfFourBytes, 2);
    appendField(table, data.size(), 2);
    for (const auto& [id, bytes] : data) {
        appendField(table, id, 2);
        appendField(table, 0, 2);  // It is in this file,
        appendField(table, 1, 2);  // and in one piece.
        appendField(table, offset, 4);
        appendField(table, bytes.size(), 4);
        offset += bytes.size();
    }
    return table;
}

Bytes referenceTable(const HeifItems& items) {
    Bytes table = startFullBox();
    for (const auto& [id, item] : items) {
        std::map<std::string_view, std::vector<HeifItemId>> targetsByType;
        for (const auto& [type, target] : item.references) targetsByType[type].push_back(target);
        for (const auto& [type, targets] : targetsByType) {
            Bytes entry;
            appendField(entry, id, 2);
            appendField(entry, targets.size(), 2);
            for (const HeifItemId target : targets) appendField(entry, target, 2);
            appendBox(table, type, entry);
        }
    }
    return table;
}

Bytes propertyTables(const HeifItems& items) {
    constexpr std::uint8_t kLongIndices = 1;
    constexpr std::size_t kEssential = 0x8000;
    Bytes properties;
    Bytes associations;
    std::size_t propertyCount = 0;
    std::size_t itemCount = 0;
    for (const auto& [id, item] : items) {
        if (item.properties.empty()) continue;
        ++itemCount;
        appendField(associations, id, 2);
        appendField(associations, item.properties.size(), 1);
        for (const auto& [box, isEssential] : item.properties) {
            appendBox(properties, box.type, box.data);
            appendField(associations, ++propertyCount + (isEssential ? kEssential : 0), 2);
        }
    }
    Bytes table = startFullBox(0, kLongIndices);
    appendField(table, itemCount, 4);
    append(table, associations);
    Bytes tables;
    appendBox(tables, "ipco", properties);
    appendBox(tables, "ipma", table);
    return tables;
}

// All that comes before the media data's box.
Bytes fileHeader(const HeifFile& file, std::size_t dataOffset) {
    const HeifItems& items = file.meta.items;
    Bytes meta = startFullBox();
    for (const IsoBox& box : file.meta.boxes.boxes) {
        if (box.type == "iloc") {
            appendBox(meta, "iloc", locationTable(file.data, dataOffset));
        } else if (box.type == "iinf") {
            appendBox(meta, "iinf", itemInfoTable(items));
            const bool hasReferences = std::ranges::any_of(
                items, [](const auto& entry) { return !entry.second.references.empty(); });
            if (hasReferences) appendBox(meta, "iref", referenceTable(items));
        } else if (box.type == "iprp") {
            appendBox(meta, "iprp", propertyTables(items));
        } else if (box.type != "iref") {
            appendBox(meta, box.type, box.data);
        }
    }
    Bytes header;
    appendBox(header, "ftyp", file.brands);
    appendBox(header, "meta", meta);
    return header;
}

}  // namespace

void writeHeif(const HeifFile& file, ByteSink& sink) {
    // The header's length does not depend on the offsets in it.
    Bytes bytes = fileHeader(file, fileHeader(file, 0).size() + IsoBoxHeader::kShortBytes);
    Bytes media;
    for (const auto& [id, data] : file.data) append(media, data);
    appendBox(bytes, "mdat", media);
    for (const IsoBox& box : file.lastBoxes) appendBox(bytes, box.type, box.data);
    sink.write(bytes);
}

}  // namespace fragmill
