#include "core/life/rule/larger_than_life.h"

#include <algorithm>
#include <array>
#include <utility>

namespace fragmill::life {
namespace {

// The most that the places at least `distance` away can add, on whichever side that is greatest.
std::int64_t weightBeyond(const LargerThanLife& rule, int distance) {
    enum Side : std::size_t { North, South, West, East };
    std::array<std::int64_t, 4> sums{};
    for (const auto& [dy, left, right, signedWeight] : rule.spans) {
        const std::int64_t weight = std::max(0, signedWeight);
        if (std::abs(dy) >= distance) sums[dy < 0 ? North : South] += weight * (right - left + 1);
        sums[West] += weight * std::max(0, std::min(right, -distance) - left + 1);
        sums[East] += weight * std::max(0, right - std::max(left, distance) + 1);
    }
    return std::ranges::max(sums) * std::ranges::max(rule.stateWeights);
}

}  // namespace

Counts::Counts(std::vector<Interval> intervals) {
    std::ranges::sort(intervals, {}, &Interval::least);
    for (const Interval& next : intervals) {
        if (next.least > next.most) continue;
        if (!intervals_.empty() && next.least <= std::int64_t{intervals_.back().most} + 1) {
            intervals_.back().most = std::max(intervals_.back().most, next.most);
        } else {
            intervals_.push_back(next);
        }
    }
}

bool Counts::contains(std::int32_t count) const {
    return std::ranges::any_of(intervals_,
                               [&](Interval each) { return count >= each.least && count <= each.most; });
}

// No sum comes near the ends of its type.
Counts Counts::complement() const {
    std::vector<Interval> gaps{{-INT32_MAX, INT32_MAX}};
    for (const auto& [least, most] : intervals_) {
        gaps.back().most = least - 1;
        if (most < INT32_MAX) gaps.push_back({most + 1, INT32_MAX});
    }
    return Counts(std::move(gaps));
}

Counts Counts::subtractedFrom(std::int32_t total) const {
    const auto less = [&](std::int64_t count) {
        return static_cast<std::int32_t>(std::clamp<std::int64_t>(total - count, -INT32_MAX, INT32_MAX));
    };
    std::vector<Interval> mirrored;
    for (const auto& [least, most] : intervals_) mirrored.push_back({less(most), less(least)});
    return Counts(std::move(mirrored));
}

std::vector<LargerThanLife::Span> LargerThanLife::spansOf(int range,
                                                          const std::function<int(int, int)>& weightAt) {
    std::vector<Span> spans;
    for (int dy = -range; dy <= range; ++dy) {
        int before = 0;
        for (int dx = -range; dx <= range; ++dx) {
            const int weight = weightAt(dx, dy);
            if (weight != 0 && weight != before) spans.push_back({dy, dx, dx, weight});
            if (weight != 0) spans.back().right = dx;
            before = weight;
        }
    }
    return spans;
}

int LargerThanLife::weightAt(Position offset) const {
    const auto span = std::ranges::partition_point(spans, [&](const Span& each) {
        return each.dy < offset.y || (each.dy == offset.y && each.right < offset.x);
    });
    return span != spans.end() && span->dy == offset.y && span->left <= offset.x ? span->weight : 0;
}

std::int32_t LargerThanLife::totalWeight() const {
    std::int32_t total = 0;
    for (const Span& span : spans) total += span.weight * (span.right - span.left + 1);
    return total;
}

int LargerThanLife::growth() const {
    if (birth.intervals().empty()) return 0;
    if (stateWeights[0] != 0) return range;
    int distance = range;
    while (distance > 0 && weightBeyond(*this, distance) < birth.intervals().front().least) --distance;
    return distance;
}

LargerThanLife againstBackground(LargerThanLife rule, bool isLitBefore, bool isLitAfter) {
    if (isLitBefore) {
        const std::int32_t total = rule.totalWeight() * rule.stateWeights[1];
        rule.birth = std::exchange(rule.survival, rule.birth.subtractedFrom(total)).subtractedFrom(total);
    }
    if (isLitAfter) {
        rule.birth = rule.birth.complement();
        rule.survival = rule.survival.complement();
    }
    return rule;
}

}  // namespace fragmill::life
