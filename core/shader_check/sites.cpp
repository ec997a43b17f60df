#include "core/shader_check/sites.h"

#include <algorithm>

namespace fragmill::shader_check {

SiteTable::SiteTable(std::span<const Site> sites) {
    for (const Site& site : sites) {
        numbers_[keyOf(site)] = static_cast<int>(sites_.size());
        sites_.push_back(site);
    }
}

std::optional<int> SiteTable::numberOf(const Site& site) {
    const auto [entry, isNew] = numbers_.try_emplace(keyOf(site));
    std::optional<int>& number = entry->second;
    if (filter_ == nullptr || site.place.file < 1) return number;
    if (number) {
        std::ranges::copy(site.results,
                          std::back_inserter(sites_[static_cast<std::size_t>(*number)].results));
    } else if (isNew && (site.check == nullptr || filter_->wants(*site.check, site.place))) {
        number = static_cast<int>(sites_.size());
        sites_.push_back(site);
    }
    return number;
}

}  // namespace fragmill::shader_check
