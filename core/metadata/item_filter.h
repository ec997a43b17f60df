#pragma once

#include <map>
#include <set>

#include "core/metadata/inventory.h"
#include "core/metadata/policy.h"

// Applies a policy to one item after another. The code for EXIF, XMP and IPTC only says what kind of item
// each tag, property or dataset is, so what a policy means is decided here alone.
namespace fragmill {

class ItemFilter {
public:
    enum class GainMap { IsDropped, IsKept };

    explicit ItemFilter(MetadataPolicy policy, GainMap gainMap = GainMap::IsDropped)
        : policy_(policy), gainMap_(gainMap) {}

    // Whether the policy removes items of this kind. No policy keeps what is derived from the old picture.
    [[nodiscard]] bool rejects(ItemKind kind) const;
    // The same for one item, which the caller must then remove. Its name is remembered.
    bool removes(ItemKind kind, std::string_view name);
    // The names of the items of one kind that were removed, in order and each once.
    [[nodiscard]] std::vector<std::string> removed(ItemKind kind) const;

    // A camera maker's notes are private, so they can only be kept or removed as a whole.
    void noteMakerNotes() { keptMakerNotes_ = true; }
    [[nodiscard]] bool keptMakerNotes() const { return keptMakerNotes_; }

private:
    MetadataPolicy policy_;
    GainMap gainMap_;
    std::map<ItemKind, std::set<std::string>> removed_;
    bool keptMakerNotes_ = false;
};

}  // namespace fragmill
