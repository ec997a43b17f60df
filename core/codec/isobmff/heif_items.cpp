#include <algorithm>
#include <set>

#include "core/codec/common/byte_cursor.h"
#include "core/codec/isobmff/heif.h"
#include "core/codec/isobmff/heif_blocks.h"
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

void addProperty(const HeifProperty& property, Inventory& inventory) {
    const auto& [type, data] = property.box;
    const std::string name = fmt::format("{} property", type);
    if (isAmongWords(type, "ispe pixi av1C hvcC colr irot imir clap a1op a1lx lsel")) {
        inventory.add(ItemKind::Decoded, name);
    } else if (type == "pasp") {
        const bool saysSquare = data.size() == 8 && asText(data.first(4)) == asText(data.last(4));
        inventory.add(saysSquare ? ItemKind::Decoded : ItemKind::Unknown, name);
    } else if (property.isEssential) {
        inventory.add(ItemKind::Unknown, name);
    } else if (isAmongWords(type, "clli mdcv cclv amve reve ndwt crtt mdft udes altt")) {
        // These give the light that the picture was made for, its dates and its description.
        inventory.add(ItemKind::Descriptive, name, blockOfProperty(property.box));
    } else {
        addOpaqueItem(inventory, name, blockOfProperty(property.box));
    }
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
        for (const HeifProperty& property : item.properties) addProperty(property, inventory);
    }
}

void addMetadataItems(ByteView file, const HeifMeta& meta, Inventory& inventory) {
    std::set<std::string> listed;
    std::size_t copiedBytes = 0;
    for (const auto& [id, item] : meta.items) {
        if (isPictureItem(item) || item.type == "tmap" || item.type.empty()) continue;
        const bool isXmp = item.contentType == "application/rdf+xml";
        const std::string name = fmt::format("{} item", isXmp ? "XMP" : trim(item.type));
        const bool describesPrimary = item.refersTo("cdsc", meta.primary);
        if (!describesPrimary && item.references.contains("cdsc")) {
            inventory.add(ItemKind::Derived, name + " of a preview or a map");
        } else if (isXmp || item.type == "Exif") {
            const bool isRead = describesPrimary && listed.insert(name).second;
            inventory.add(isRead ? ItemKind::Decoded : ItemKind::Unknown, name);
        } else {
            // Regions would not follow the pixels, and only items that overlap add up to more than their
            // file.
            const bool canCopy = describesPrimary && item.type != "rgan" && copiedBytes < file.size();
            const std::optional<Bytes> data = canCopy ? readHeifItemData(file, meta, id) : std::nullopt;
            if (data && !data->empty()) {
                copiedBytes += data->size();
                addOpaqueItem(inventory, name, blockOfItem(item, *data));
            } else {
                inventory.add(ItemKind::Unknown, name);
            }
        }
    }
}

void addMetaBox(ByteView file, Inventory& inventory) {
    const HeifMeta meta = readHeifMeta(file);
    for (const IsoBox& box : meta.boxes.boxes) {
        const std::string name = fmt::format("{} box", box.type);
        // Groups only relate items, each of which is listed by itself.
        if (isAmongWords(box.type, "hdlr dinf pitm iinf iref iprp iloc idat grpl free")) {
            inventory.add(ItemKind::Decoded, name);
        } else {
            addOpaqueItem(inventory, name, blockOfMetaBox(box));
        }
    }
    addPictures(meta.items, meta.primary, inventory);
    addMetadataItems(file, meta, inventory);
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

void addFileBox(const IsoBox& box, Inventory& inventory) {
    constexpr std::string_view kContentCredentialsUuid =
        "\xD8\xFE\xC3\xD6\x1B\x0E\x48\x3C\x92\x97\x58\x28\x87\x7E\xC4\x81";
    const std::string name = fmt::format("{} box", box.type);
    if (isAmongWords(box.type, "ftyp meta mini moov moof mdat free skip")) {
        inventory.add(ItemKind::Decoded, name);
    } else if (box.type == "mpvd") {
        inventory.add(ItemKind::Content, "a video");  // This is a motion photo.
    } else if (box.type == "uuid" && asText(box.data).starts_with(kContentCredentialsUuid)) {
        inventory.add(ItemKind::Derived, "content credentials");
    } else {
        addOpaqueItem(inventory, name, blockOfFileBox(box));
    }
}

Inventory listHeifItems(const Blob& file, Sequences sequences) {
    const IsoBoxList top = splitIsoBoxes(file.whole());
    Inventory inventory;
    addMetaBox(file.whole(), inventory);
    for (const IsoBox& box : top.boxes) {
        if (box.type == "moov") addTracks(box.data, sequences, inventory);
        addFileBox(box, inventory);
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
