#include "core/compare/tolerance.h"

#include "core/support/error.h"
#include "core/support/text.h"

namespace fragmill {

FailureAllowance FailureAllowance::parse(std::string_view text) {
    if (text.ends_with('%')) {
        const auto percent = parseNumber(text.substr(0, text.size() - 1));
        if (percent && *percent >= 0 && *percent <= 100) return {*percent, Unit::Percent};
    } else if (const auto pixels = parseInteger(text); pixels && *pixels >= 0) {
        return {static_cast<double>(*pixels), Unit::Pixels};
    }
    throw SetupError("'{}' is neither a number of pixels nor a share such as 0.5%", text);
}

std::int64_t FailureAllowance::pixelsOutOf(std::int64_t compared) const {
    constexpr double kDecimalSlack = 1e-6;  // 0.29% of 10000 is 29, though its double is a little less
    const auto all = static_cast<double>(compared);
    return static_cast<std::int64_t>(unit == Unit::Pixels ? std::min(amount, all)
                                                          : amount * all / 100 + kDecimalSlack);
}

std::vector<Rect> Tolerance::comparedSpans(int y, int width) const {
    const Rect row{0, y, width, 1};
    std::vector<Rect> gaps{{width, y, 0, 1}};
    for (const Rect region : ignored) {
        if (const Rect gap = region.clippedTo(row); !gap.empty()) gaps.push_back(gap);
    }
    std::sort(gaps.begin(), gaps.end(), [](Rect a, Rect b) { return a.x < b.x; });
    std::vector<Rect> spans;
    int x = 0;
    for (const Rect gap : gaps) {
        if (gap.x > x) spans.push_back({x, y, gap.x - x, 1});
        x = std::max(x, gap.right());
    }
    return spans;
}

}  // namespace fragmill
