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
