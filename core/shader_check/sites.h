#pragma once

#include <map>
#include <optional>
#include <span>

#include "core/shader_check/checks.h"
#include "core/shader_check/module.h"

// Numbers the places at which an instrumented shader reports.
namespace fragmill::shader_check {

// A line of the user's code at which a probe is called. A line has one site for each thing that is checked
// there, however often it calls for that.
struct Site {
    glsl::Place place;
    const Check* check = nullptr;  // null where the line itself is what is reported
    std::string subject;           // what the site says in place of the check's own message
    std::vector<Id> results;       // the values that are undefined when the check fails
};

// A shader that reports on sites in place of a colour.
struct Instrumented {
    glsl::Spirv spirv;
    std::vector<Site> sites;  // by number; the first stands for none
};

// Tells whether a check is to be made at a place in one shader.
struct SiteFilter {
    const Policy& policy;
    const glsl::SourceFiles& files;
    const RunContext& run;

    [[nodiscard]] bool wants(const Check& check, glsl::Place place) const {
        return policy.wants(check, files, place, run);
    }
};

class SiteTable {
public:
    // Numbers every site in the user's files, but for checks that the filter does not want.
    explicit SiteTable(const SiteFilter& filter) : filter_(&filter) {}
    // Numbers only these sites, in their order.
    explicit SiteTable(std::span<const Site> sites);

    // Returns nothing for a site that is to have no probe. Sites count from 1.
    std::optional<int> numberOf(const Site& site);
    [[nodiscard]] const std::vector<Site>& sites() const { return sites_; }

private:
    using Key = std::tuple<int, int, const Check*, std::string>;
    static Key keyOf(const Site& site) {
        return {site.place.file, site.place.line, site.check, site.subject};
    }

    const SiteFilter* filter_ = nullptr;
    std::vector<Site> sites_{1};
    std::map<Key, std::optional<int>> numbers_;
};

}  // namespace fragmill::shader_check
