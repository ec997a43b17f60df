#pragma once

#include "core/metadata/item_filter.h"
#include "core/metadata/metadata.h"
#include "core/system/run_context.h"

// Decides what a picture keeps of its file's metadata, and tells the user what it does not keep.
namespace fragmill {

// The inventory's name for JPEG's continuation of a long XMP packet.
inline constexpr std::string_view kExtendedXmpName = "extended XMP";

// Its name for the inks of a picture that is read as RGB.
inline constexpr std::string_view kCmykName = "CMYK colour space";

// Its name for pixels that are not square, in a file that gives them no size.
inline constexpr std::string_view kPixelAspectName = "pixel aspect";

// Removes from the annotations and the inventory what the policy rejects, and returns the record of that.
ItemFilter applyPolicy(Metadata& metadata, MetadataPolicy policy,
                       ItemFilter::GainMap gainMap = ItemFilter::GainMap::IsDropped);

// Whether the annotations hold a known place.
bool hasLocation(const Annotations& annotations);

// Applies the policy for an output that is a new file. It warns of what was dropped for being unknown, and of
// maker notes that may still hold a place. `file` is the input's name.
void retainForNewFile(Metadata& metadata, MetadataPolicy policy, std::string_view file,
                      const RunContext& run);
// The same for an output that replaces `file`, which also warns of the location and the previews that it
// loses. Throws if it would lose content.
void retainInPlace(Metadata& metadata, MetadataPolicy policy, std::string_view file, const RunContext& run);

// These give the warnings of the two functions above, for items that `filter` has judged elsewhere.
void warnOfDoubts(const ItemFilter& filter, MetadataPolicy policy, std::string_view file,
                  const RunContext& run);
void warnOfRemovalsInPlace(const ItemFilter& filter, MetadataPolicy policy, std::string_view file,
                           const RunContext& run);

// Names the items that a writer does not carry over. `container` is that whose blocks the writer copies.
void warnOfLostItems(const Inventory& inventory, std::optional<Container> container, std::string_view file,
                     const RunContext& run);

}  // namespace fragmill
