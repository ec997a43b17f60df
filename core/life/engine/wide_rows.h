#pragma once

#include <span>

#include "core/life/rule/larger_than_life.h"

// The loops of WideStep, in vectors. Only differences of running sums count, so those sums may overflow.
namespace fragmill::life {

// A row of running sums, and how often it counts.
struct WeightedRow {
    const std::uint32_t* sums;
    std::uint32_t weight;
};

// Sets each total to the weighted sum of the rows at its index. There may be no rows.
void addRows(std::span<const WeightedRow> rows, std::span<std::uint32_t> totals);

// Replaces each cell by its next state, given the sum of its neighbourhood.
void decideRow(const LargerThanLife& rule, std::span<const std::uint32_t> totals, std::span<CellState> cells);

}  // namespace fragmill::life
