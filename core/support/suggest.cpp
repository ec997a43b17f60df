#include "core/support/suggest.h"

#include <algorithm>
#include <numeric>

#include <fmt/core.h>

#include "core/support/text.h"

namespace fragmill {
namespace {

// Edit distance in which swapping two neighbours counts as one slip.
std::size_t slipsBetween(std::string_view a, std::string_view b) {
    std::vector<std::size_t> twoBack(b.size() + 1);
    std::vector<std::size_t> previous(b.size() + 1);
    std::vector<std::size_t> current(b.size() + 1);
    std::iota(previous.begin(), previous.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i) {
        current[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t replaced = previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
            current[j] = std::min({previous[j] + 1, current[j - 1] + 1, replaced});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                current[j] = std::min(current[j], twoBack[j - 2] + 1);
            }
        }
        twoBack.swap(previous);
        previous.swap(current);
    }
    return previous.back();
}

}  // namespace

std::string unknownName(std::string_view kind, std::string_view name, const std::vector<std::string>& known) {
    const std::string unknown = fmt::format("unknown {} '{}'", kind, name);
    if (known.empty()) return unknown + "; there are none";

    constexpr std::size_t kLongestCompared = 64;
    const std::string typed = toLower(name.substr(0, kLongestCompared));
    const auto slips = [&](const std::string& candidate) { return slipsBetween(typed, toLower(candidate)); };
    const std::string& nearest = *std::min_element(
        known.begin(), known.end(), [&](const auto& a, const auto& b) { return slips(a) < slips(b); });
    const bool isClose = slips(nearest) * 2 <= std::max(typed.size(), nearest.size());
    return fmt::format("{}{} Known: {}", unknown,
                       isClose ? fmt::format("; did you mean '{}'?", nearest) : ".", join(known, ", "));
}

}  // namespace fragmill
