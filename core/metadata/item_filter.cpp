#include "core/metadata/item_filter.h"

namespace fragmill {

bool ItemFilter::rejects(ItemKind kind) const {
    switch (kind) {
        case ItemKind::Descriptive: return policy_ == MetadataPolicy::None;
        case ItemKind::Location: return policy_ != MetadataPolicy::All;
        case ItemKind::Unknown:
            return policy_ == MetadataPolicy::None || policy_ == MetadataPolicy::NoLocation;
        case ItemKind::Derived: return true;
        case ItemKind::GainMap: return gainMap_ == GainMap::IsDropped;
        case ItemKind::Decoded:
        case ItemKind::Content: break;
    }
    return false;
}

bool ItemFilter::removes(ItemKind kind, std::string_view name) {
    if (!rejects(kind)) return false;
    removed_[kind].emplace(name);
    return true;
}

std::vector<std::string> ItemFilter::removed(ItemKind kind) const {
    const auto names = removed_.find(kind);
    if (names == removed_.end()) return {};
    return {names->second.begin(), names->second.end()};
}

}  // namespace fragmill
