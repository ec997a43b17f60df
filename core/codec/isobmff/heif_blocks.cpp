#include "core/codec/isobmff/heif_blocks.h"

#include "core/codec/isobmff/heif_writer.h"
#include "core/support/text.h"

namespace fragmill {
namespace {

constexpr std::string_view kInFile = "file";
constexpr std::string_view kInMetaBox = "meta";
constexpr std::string_view kAmongProperties = "property";
constexpr std::string_view kAmongItems = "item";

RawBlock blockAt(std::string_view place, const IsoBox& box) {
    return {Container::Heif, fmt::format("{}/{}", place, box.type), Bytes(box.data.begin(), box.data.end())};
}

HeifFile takeApart(ByteView file) {
    HeifFile parts{.brands = splitIsoBoxes(file).dataOf("ftyp"), .meta = readHeifMeta(file)};
    for (const auto& [id, item] : parts.meta.items)
        parts.data[id] = readHeifItemData(file, parts.meta, id).value();
    return parts;
}

// The old file's property is the more complete, if libavif has written one of the same type.
void addPrimaryProperty(HeifMeta& meta, const IsoBox& property, std::size_t encodedCount) {
    std::vector<HeifProperty>& properties = meta.items.at(meta.primary).properties;
    for (HeifProperty& encoded : std::span(properties).first(encodedCount)) {
        if (encoded.box.type != property.type) continue;
        encoded.box = property;
        return;
    }
    properties.push_back({property});
}

void addDescribingItem(HeifFile& file, const IsoBox& block) {
    const IsoBoxList parts = splitIsoBoxes(block.data);
    const HeifItemId id = file.meta.items.rbegin()->first + 1;
    HeifItem& item = file.meta.items[id];
    item.type = block.type;
    item.texts = asText(parts.dataOf("infe"));
    item.references.emplace("cdsc", file.meta.primary);
    append(file.data[id], parts.dataOf("idat"));
}

}  // namespace

RawBlock blockOfFileBox(const IsoBox& box) {
    return blockAt(kInFile, box);
}

RawBlock blockOfMetaBox(const IsoBox& box) {
    return blockAt(kInMetaBox, box);
}

RawBlock blockOfProperty(const IsoBox& property) {
    return blockAt(kAmongProperties, property);
}

RawBlock blockOfItem(const HeifItem& item, ByteView data) {
    Bytes parts;
    appendBox(parts, "infe", asBytes(item.texts));
    appendBox(parts, "idat", data);
    return blockAt(kAmongItems, {item.type, parts});
}

void writeWithHeifBlocks(ByteView file, const Inventory& inventory, ByteSink& sink) {
    const std::vector<const RawBlock*> blocks = inventory.blocksFor(Container::Heif);
    if (blocks.empty()) return sink.write(file);
    HeifFile parts = takeApart(file);
    const std::size_t encodedCount = parts.meta.items.at(parts.meta.primary).properties.size();
    for (const RawBlock* block : blocks) {
        std::string_view type = block->type;
        const std::string_view place = takeUntil(type, '/');
        const IsoBox box{type, block->data};
        if (place == kInFile) parts.lastBoxes.push_back(box);
        if (place == kInMetaBox) parts.meta.boxes.boxes.push_back(box);
        if (place == kAmongProperties) addPrimaryProperty(parts.meta, box, encodedCount);
        if (place == kAmongItems) addDescribingItem(parts, box);
    }
    writeHeif(parts, sink);
}

}  // namespace fragmill
