#include "core/codec/isobmff/heif.h"

#include <algorithm>

#include "core/codec/common/byte_cursor.h"
#include "core/support/text.h"

namespace fragmill {
namespace {

// A box whose data starts with a version and flags.
struct FullBox {
    explicit FullBox(ByteView data) : cursor(data) {
        const std::uint32_t word = cursor.big32();
        version = word >> 24;
        flags = word & 0xFFFFFF;
    }

    // Later versions of each box have longer numbers.
    std::uint32_t number(std::uint32_t firstLongVersion) {
        return version >= firstLongVersion ? cursor.big32() : cursor.big16();
    }

    ByteCursor cursor;
    std::uint32_t version = 0;
    std::uint32_t flags = 0;
};

void readItemTypes(ByteView iinf, HeifItems& items) {
    FullBox list(iinf);
    list.number(1);  // The count, which the boxes give too.
    for (const IsoBox& box : splitIsoBoxes(list.cursor.rest()).boxes) {
        FullBox entry(box.data);
        HeifItem& item = items[entry.number(3)];
        entry.cursor.big16();  // How it is protected.
        item.type = entry.version >= 2 ? asText(entry.cursor.take(4)) : "mime";
        std::string_view texts = asText(entry.cursor.rest());
        item.texts = texts;
        takeUntil(texts, '\0');  // Its name.
        if (item.type == "mime") item.contentType = takeUntil(texts, '\0');
    }
}

void readReferences(ByteView iref, HeifItems& items) {
    const FullBox list(iref);
    for (const IsoBox& box : splitIsoBoxes(list.cursor.rest()).boxes) {
        FullBox entry = list;
        entry.cursor = ByteCursor(box.data);
        HeifItem& from = items[entry.number(1)];
        for (int count = entry.cursor.big16(); count > 0; --count)
            from.references.emplace(box.type, entry.number(1));
    }
}

void readProperties(ByteView iprp, HeifItems& items) {
    const IsoBoxList parts = splitIsoBoxes(iprp);
    const std::vector<IsoBox> properties = splitIsoBoxes(parts.dataOf("ipco")).boxes;
    for (const IsoBox& box : parts.boxes) {
        if (box.type != "ipma") continue;
        FullBox table(box.data);
        const bool hasLongIndices = (table.flags & 1) != 0;
        for (std::uint32_t entries = table.cursor.big32(); entries > 0; --entries) {
            HeifItem& item = items[table.number(1)];
            for (int count = table.cursor.byte(); count > 0; --count) {
                // The top bit says whether the property is essential. The rest is an index that counts from
                // one.
                const unsigned association = hasLongIndices ? table.cursor.big16() : table.cursor.byte();
                const unsigned topBit = hasLongIndices ? 0x8000 : 0x80;
                const std::size_t index = association & (topBit - 1);
                if (index > 0 && index <= properties.size())
                    item.properties.push_back({properties[index - 1], (association & topBit) != 0});
            }
        }
    }
}

// A piece of an item's data.
struct Extent {
    std::uint64_t offset = 0;
    std::uint64_t length = 0;
};

struct ItemLocation {
    enum class Source { File, ItemDataBox, Elsewhere };

    Source source = Source::Elsewhere;
    std::vector<Extent> extents;
};

ItemLocation findItemLocation(ByteView iloc, HeifItemId wanted) {
    FullBox table(iloc);
    ByteCursor& cursor = table.cursor;
    // The table starts with the widths of its numbers, in four bits each.
    const std::size_t widths = cursor.big16();
    const std::size_t offsetBytes = widths >> 12;
    const std::size_t lengthBytes = widths >> 8 & 0xF;
    const std::size_t baseBytes = widths >> 4 & 0xF;
    const std::size_t indexBytes = table.version > 0 ? widths & 0xF : 0;
    for (std::uint32_t entries = table.number(2); entries > 0; --entries) {
        const HeifItemId id = table.number(2);
        const int method = table.version > 0 ? cursor.big16() & 0xF : 0;
        const bool isInOtherFile = cursor.big16() != 0;
        const std::uint64_t base = readBigEndian(cursor.take(baseBytes));
        const std::size_t count = cursor.big16();
        ByteCursor extents(cursor.take(count * (indexBytes + offsetBytes + lengthBytes)));
        if (id != wanted) continue;
        if (isInOtherFile || method > 1) break;
        ItemLocation location{method == 0 ? ItemLocation::Source::File : ItemLocation::Source::ItemDataBox};
        while (!extents.rest().empty()) {
            extents.take(indexBytes);
            const std::uint64_t offset = base + readBigEndian(extents.take(offsetBytes));
            location.extents.push_back({offset, readBigEndian(extents.take(lengthBytes))});
        }
        return location;
    }
    return {};
}

}  // namespace

bool HeifItem::refersTo(std::string_view reference, HeifItemId target) const {
    const auto [first, last] = references.equal_range(reference);
    return std::any_of(first, last, [&](const auto& entry) { return entry.second == target; });
}

HeifMeta readHeifMeta(ByteView file) {
    const ByteView data = splitIsoBoxes(file).dataOf("meta");
    if (data.empty()) return {};
    HeifMeta meta{.boxes = splitIsoBoxes(FullBox(data).cursor.rest())};
    for (const IsoBox& box : meta.boxes.boxes) {
        if (box.type == "pitm") meta.primary = FullBox(box.data).number(1);
        if (box.type == "iinf") readItemTypes(box.data, meta.items);
        if (box.type == "iref") readReferences(box.data, meta.items);
        if (box.type == "iprp") readProperties(box.data, meta.items);
    }
    return meta;
}

std::optional<Bytes> readHeifItemData(ByteView file, const HeifMeta& meta, HeifItemId id) {
    const ItemLocation location = findItemLocation(meta.boxes.dataOf("iloc"), id);
    if (location.source == ItemLocation::Source::Elsewhere) return std::nullopt;
    const ByteView source = location.source == ItemLocation::Source::File ? file : meta.boxes.dataOf("idat");
    Bytes data;
    for (const auto [offset, length] : location.extents) {
        // Only pieces that overlap can add up to more than their source.
        const bool fits = offset <= source.size() && length <= source.size() - std::max(offset, data.size());
        if (!fits) return std::nullopt;
        // A length of zero stands for all that is left.
        append(data,
               source.subspan(offset, length == 0 ? source.size() - std::max(offset, data.size()) : length));
    }
    return data;
}

std::set<HeifItemId> withInputs(std::vector<HeifItemId> ids, const HeifItems& items) {
    std::set<HeifItemId> found;
    while (!ids.empty()) {
        const auto item = items.find(ids.back());
        ids.pop_back();
        if (item == items.end() || !found.insert(item->first).second) continue;
        for (const auto& [reference, target] : item->second.references) {
            if (reference == "dimg") ids.push_back(target);
        }
    }
    return found;
}

}  // namespace fragmill
