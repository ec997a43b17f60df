#pragma once

#include "core/codec/isobmff/heif.h"
#include "core/metadata/inventory.h"

// Carries what libavif does not know from an AVIF into the file that replaces it. A block's type starts with
// the place where it belongs, which only these functions need to understand.
namespace fragmill {

RawBlock blockOfFileBox(const IsoBox& box);
RawBlock blockOfMetaBox(const IsoBox& box);
// The property belongs to the primary item.
RawBlock blockOfProperty(const IsoBox& property);
// The item describes the primary item.
RawBlock blockOfItem(const HeifItem& item, ByteView data);

// Writes `file`, a still that libavif has encoded, with the inventory's blocks added.
void writeWithHeifBlocks(ByteView file, const Inventory& inventory, ByteSink& sink);

}  // namespace fragmill
