#include <algorithm>
#include <array>

#include "core/life/engine/wide_rows.h"
#include "core/support/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/life/engine/wide_rows_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// These loops are plain enough for the compiler to vectorise for each target.
HWY_BEFORE_NAMESPACE();
namespace fragmill::life::HWY_NAMESPACE {
namespace {

// Two rows at a time halve the traffic of the totals.
void addRows(std::span<const WeightedRow> rows, std::span<std::uint32_t> totals) {
    std::uint32_t* HWY_RESTRICT total = totals.data();
    std::fill_n(total, totals.size(), 0);
    for (std::size_t i = 0; i < rows.size(); i += 2) {
        WeightedRow first = rows[i];
        WeightedRow second = i + 1 < rows.size() ? rows[i + 1] : WeightedRow{first.sums, 0};
        if (first.weight == UINT32_MAX) std::swap(first, second);
        // Most neighbourhoods have no weights, and some processors multiply slowly.
        if (first.weight == 1 && second.weight == UINT32_MAX) {
            for (std::size_t x = 0; x < totals.size(); ++x) total[x] += first.sums[x] - second.sums[x];
            continue;
        }
        for (std::size_t x = 0; x < totals.size(); ++x)
            total[x] += first.weight * first.sums[x] + second.weight * second.sums[x];
    }
}

void markTotals(const Counts& counts, std::span<const std::uint32_t> totals,
                std::uint8_t* HWY_RESTRICT marks) {
    for (const Counts::Interval interval : counts.intervals()) {
        const auto least = static_cast<std::uint32_t>(interval.least);
        const std::uint32_t length = static_cast<std::uint32_t>(interval.most) - least;
        for (std::size_t x = 0; x < totals.size(); ++x)
            marks[x] |= static_cast<std::uint8_t>(totals[x] - least <= length);
    }
}

void decideRow(const LargerThanLife& rule, std::span<const std::uint32_t> totals,
               std::span<CellState> cells) {
    constexpr std::size_t kStretch = 256;
    const auto last = static_cast<CellState>(rule.stateWeights.size() - 1);
    for (std::size_t start = 0; start < cells.size(); start += kStretch) {
        const std::size_t count = std::min(kStretch, cells.size() - start);
        std::array<std::uint8_t, kStretch> isBorn{};
        std::array<std::uint8_t, kStretch> survives{};
        markTotals(rule.birth, totals.subspan(start, count), isBorn.data());
        markTotals(rule.survival, totals.subspan(start, count), survives.data());
        CellState* HWY_RESTRICT row = &cells[start];
        for (std::size_t x = 0; x < count; ++x) {
            const CellState state = row[x];
            const CellState ifDead = isBorn[x];
            const CellState older = state == last ? CellState{0} : static_cast<CellState>(state + 1);
            const CellState ifAlive = survives[x] != 0 ? CellState{1} : older;
            const CellState ifNotDead = state == 1 ? ifAlive : older;
            row[x] = state == 0 ? ifDead : ifNotDead;
        }
    }
}

}  // namespace
}  // namespace fragmill::life::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fragmill::life {

void addRows(std::span<const WeightedRow> rows, std::span<std::uint32_t> totals) {
    FRAGMILL_DISPATCH(addRows)(rows, totals);
}

void decideRow(const LargerThanLife& rule, std::span<const std::uint32_t> totals,
               std::span<CellState> cells) {
    FRAGMILL_DISPATCH(decideRow)(rule, totals, cells);
}

}  // namespace fragmill::life
#endif
