#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/support/bytes.h"

// What a file holds. Before a file is replaced, its reader walks the container and lists every segment,
// chunk, box, tag and track. Whatever the writer does not carry over is the loss, so an item that nobody
// thought of is still kept or reported.
namespace fragmill {

// What an item is, which decides what becomes of it.
enum class ItemKind {
    Decoded,      // Part of what is read, such as pixels, a profile or EXIF. The writer makes it anew.
    Descriptive,  // Metadata that is known to hold no place.
    Location,     // Metadata that is known to hold a place.
    Unknown,      // Anything that fragmill does not recognise.
    Derived,      // Made from the old picture, and false of a new one: a thumbnail, a depth map, a signature.
    GainMap,  // A gain map or what describes it, if a writer that copies the compressed pixels can keep it.
    Content,  // A work in its own right that no output gets, such as a second picture or a sound track.
};

// The containers whose writers can copy an item without understanding it.
enum class Container { Jpeg, Png, WebP, Gif, JpegXl, Exr, Heif };

// An item as its container stores it, without the framing.
struct RawBlock {
    Container container = Container::Jpeg;
    // The container's own code for it: a marker's byte, a chunk's four letters, an attribute's name. It is
    // empty for the bytes that follow the container's end.
    std::string type;
    Bytes data;
    bool followsPixels = false;  // PNG asks that a chunk stay on its side of the pixels.
};

struct ContainerItem {
    ItemKind kind = ItemKind::Unknown;
    // For messages. Content has an article, as in "a video"; the rest has none, as in "APP5 segment".
    std::string name;
    // It is present if the item stays true when it is copied unchanged into a new file.
    std::optional<RawBlock> block;
};

// The items of one file, in the file's order.
struct Inventory {
    std::vector<ContainerItem> items;

    // Lists an item that cannot be copied, unless one of that kind and name is listed already. Both functions
    // throw if the file has more items than the limit.
    void add(ItemKind kind, std::string name);
    // Lists an item that a writer of the same container copies.
    void add(ItemKind kind, std::string name, RawBlock block);

    // The names of the items of one kind, each once.
    [[nodiscard]] std::vector<std::string> namesOf(ItemKind kind) const;
    // The blocks that a writer of this container must copy. They last as long as the items do.
    [[nodiscard]] std::vector<const RawBlock*> blocksFor(Container container) const;
    // The bytes that such a writer must put after the container's end. They are among those blocks.
    [[nodiscard]] ByteView trailerFor(Container container) const;
};

// Throws if the inventory lists content, since replacing the file would lose that. The error names no file.
void refuseToLoseContent(const Inventory& inventory);

}  // namespace fragmill
