#pragma once

#include <map>
#include <set>

#include "core/codec/isobmff/boxes.h"

// HEIF, which is the container of both AVIF and HEIC, holds numbered items. References tie tiles, alpha,
// thumbnails and metadata to the picture that they belong to. All views are of the file that was read.
namespace fragmill {

using HeifItemId = std::uint32_t;

struct HeifProperty {
    IsoBox box;
    bool isEssential = false;  // A reader that does not know the property must not show the item.
};

struct HeifItem {
    std::string_view type;
    std::string_view contentType;  // Only an item of the type "mime" has one.
    // The item's name and what follows that, as its entry stores them.
    std::string_view texts;
    // Those that transform a picture are in the order in which they apply.
    std::vector<HeifProperty> properties;
    // Each is a kind of reference, and the item that it leads to.
    std::multimap<std::string_view, HeifItemId> references;

    [[nodiscard]] bool refersTo(std::string_view reference, HeifItemId target) const;
};

using HeifItems = std::map<HeifItemId, HeifItem>;

// What a file's `meta` box says.
struct HeifMeta {
    IsoBoxList boxes;
    HeifItemId primary = 0;
    HeifItems items;
};

// The result is empty for a file without that box. Throws if a table is cut short.
HeifMeta readHeifMeta(ByteView file);

// Joins the pieces of an item's data. The result is empty if they are not all in this file. Throws if their
// table is cut short.
std::optional<Bytes> readHeifItemData(ByteView file, const HeifMeta& meta, HeifItemId id);

// Returns these items with the tiles and layers that they are derived from.
std::set<HeifItemId> withInputs(std::vector<HeifItemId> ids, const HeifItems& items);

}  // namespace fragmill
