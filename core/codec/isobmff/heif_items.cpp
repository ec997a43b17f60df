#include <algorithm>
#include <set>

#include "core/codec/common/byte_cursor.h"
#include "core/codec/isobmff/heif.h"
#include "core/codec/isobmff/items.h"
#include "core/metadata/opaque.h"
#include "core/support/text.h"

namespace fragmill {
namespace {

bool isPictureItem(const HeifItem& item) {
    return isAmongWords(item.type, "av01 hvc1 avc1 vvc1 lhv1 jpeg j2k1 unci grid iovl iden sato");
}

bool isAlphaItem(const HeifItem& item) {
    return std::ranges::any_of(item.properties, [](const HeifProperty& property) {
        const std::string_view urn = asText(property.box.data);
        return property.box.type == "auxC" && (urn.find("auxiliary:alpha") != std::string_view::npos ||
                                               urn.find("auxid:1") != std::string_view::npos);
    });
}

void addProperty(const IsoBox& property, Inventory& inventory) {
    const std::string name = fmt::format("{} property", property.type);
    const ByteView data = property.data;
    const bool saysSquare =
        property.type == "pasp" && data.size() == 8 && asText(data.first(4)) == asText(data.last(4));
    const bool isRead = isAmongWords(property.type, "ispe pixi av1C hvcC colr irot imir clap a1op a1lx lsel");
    inventory.add(isRead || saysSquare ? ItemKind::Decoded : ItemKind::Unknown, name);
}

// Each picture that is no part of another is the primary one, derived from that, or content.
void addPictures(const HeifItems& items, HeifItemId primary, Inventory& inventory) {
    std::vector<HeifItemId> decoded{primary};
    std::vector<HeifItemId> derived;
    for (const auto& [id, item] : items) {
        if (item.refersTo("auxl", primary) && isAlphaItem(item)) {
            decoded.push_back(id);
        } else if (item.type == "tmap" || item.references.contains("thmb") ||
                   item.references.contains("auxl")) {
            derived.push_back(id);
            const char* name = item.references.contains("thmb") ? "thumbnail" : "depth or gain map";
            inventory.add(ItemKind::Derived, item.type == "tmap" ? "gain map" : name);
        }
    }
    const std::set<HeifItemId> decodedParts = withInputs(decoded, items);
    const std::set<HeifItemId> derivedParts = withInputs(derived, items);
    for (const auto& [id, item] : items) {
        if (decodedParts.contains(id)) {
            inventory.add(ItemKind::Decoded, fmt::format("{} item", item.type));
        } else if (isPictureItem(item) && !derivedParts.contains(id)) {
            inventory.add(ItemKind::Content, "a second picture");
        }
        if (id != primary) continue;
        for (const HeifProperty& property : item.properties) addProperty(property.box, inventory);
    }
}

void addMetadataItems(const HeifItems& items, HeifItemId primary, Inventory& inventory) {
    std::set<std::string> listed;
    for (const auto& [id, item] : items) {
        if (isPictureItem(item) || item.type == "tmap" || item.type.empty()) continue;
        const bool isXmp = item.contentType == "application/rdf+xml";
        const std::string name = fmt::format("{} item", isXmp ? "XMP" : trim(item.type));
        const bool describesPrimary = item.refersTo("cdsc", primary);
        if (!describesPrimary && item.references.contains("cdsc")) {
            inventory.add(ItemKind::Derived, name + " of a preview or a map");
        } else if (describesPrimary && (isXmp || item.type == "Exif") && listed.insert(name).second) {
            inventory.add(ItemKind::Decoded, name);
        } else {
            inventory.add(ItemKind::Unknown, name);
        }
    }
}

void addMetaBox(const HeifMeta& meta, Inventory& inventory) {
    for (const IsoBox& box : meta.boxes.boxes) {
        // Groups only relate items, each of which is listed by itself.
        const bool isStructure = isAmongWords(box.type, "hdlr dinf pitm iinf iref iprp iloc idat grpl free");
        inventory.add(isStructure ? ItemKind::Decoded : ItemKind::Unknown, fmt::format("{} box", box.type));
    }
    addPictures(meta.items, meta.primary, inventory);
    addMetadataItems(meta.items, meta.primary, inventory);
}

enum class Sequences { AreRead, AreNotRead };

void addTracks(ByteView moov, Sequences sequences, Inventory& inventory) {
    constexpr std::size_t kHandlerOffset = 8;
    bool canReadAnother = sequences == Sequences::AreRead;
    for (const IsoBox& box : splitIsoBoxes(moov).boxes) {
        if (box.type == "udta" || box.type == "meta")
            inventory.add(ItemKind::Unknown, fmt::format("{} box", box.type));
        if (box.type != "trak") continue;
        ByteCursor handlerBox(findBoxData(box.data, {"mdia", "hdlr"}));
        handlerBox.take(kHandlerOffset);
        const std::string_view handler = asText(handlerBox.take(4));
        const std::string name = fmt::format("{} track", handler);
        if (handler == "soun") {
            inventory.add(ItemKind::Content, "a sound track");
        } else if (handler != "pict" && handler != "vide") {
            inventory.add(handler == "auxv" ? ItemKind::Decoded : ItemKind::Unknown, name);
        } else if (std::exchange(canReadAnother, false)) {
            inventory.add(ItemKind::Decoded, name);
        } else {
            inventory.add(ItemKind::Content, "a video");
        }
    }
}

Inventory listHeifItems(const Blob& file, Sequences sequences) {
    const IsoBoxList top = splitIsoBoxes(file.whole());
    Inventory inventory;
    addMetaBox(readHeifMeta(file.whole()), inventory);
    for (const IsoBox& box : top.boxes) {
        if (box.type == "moov") addTracks(box.data, sequences, inventory);
        const bool isStructure = isAmongWords(box.type, "ftyp meta moov mdat free skip");
        // A motion photo has its video in a box of the maker's own.
        const std::optional<std::string> content = box.type == "mpvd" ? "a video"
                                                   : isStructure      ? std::nullopt
                                                                      : findContentIn(box.data);
        if (content) {
            inventory.add(ItemKind::Content, *content);
        } else {
            inventory.add(isStructure ? ItemKind::Decoded : ItemKind::Unknown,
                          fmt::format("{} box", box.type));
        }
    }
    addTrailer(inventory, top.rest, std::nullopt);
    return inventory;
}

}  // namespace

Inventory listAvifItems(const Blob& file) {
    return listHeifItems(file, Sequences::AreRead);
}

Inventory listHeicItems(const Blob& file) {
    return listHeifItems(file, Sequences::AreNotRead);
}

}  // namespace fragmill
