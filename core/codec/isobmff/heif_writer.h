#pragma once

#include "core/codec/isobmff/heif.h"

// Puts a HEIF file together from its parts.
namespace fragmill {

struct HeifFile {
    ByteView brands;  // This is the data of the `ftyp` box.
    // Of its boxes, the tables of items, locations, references and properties are written anew from its
    // items.
    HeifMeta meta;
    std::map<HeifItemId, Bytes> data;  // Each item has an entry.
    std::vector<IsoBox> lastBoxes;     // These follow the media data.
};

// Item numbers must fit in 16 bits.
void writeHeif(const HeifFile& file, ByteSink& sink);

}  // namespace fragmill
