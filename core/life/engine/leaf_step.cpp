#include "core/life/engine/leaf_step.h"

#include <array>

#include "core/life/cells/node_store.h"
#include "core/support/limits.h"

namespace fragmill::life {
namespace {

Leaf stepStates(const std::array<Leaf, 4>& four, int generations, const RuleTree& next, LeafFormat format) {
    constexpr std::size_t kLeafSide = 4;
    constexpr std::size_t kSide = 2 * kLeafSide;
    constexpr std::size_t kMargin = kLeafSide / 2;  // around the leaf in the middle
    using Rows = std::array<std::array<CellState, kSide>, kSide>;
    Rows cells{};
    for (std::size_t y = 0; y < kSide; ++y) {
        for (std::size_t x = 0; x < kSide; ++x) {
            const Leaf& leaf = four[quadrantAt(x >= kLeafSide, y >= kLeafSide)];
            cells[y][x] = format.cell(leaf, static_cast<int>(x % kLeafSide), static_cast<int>(y % kLeafSide));
        }
    }
    // Each generation computes one ring fewer, and the last only the middle.
    for (std::size_t edge = kMargin + 1 - static_cast<std::size_t>(generations); edge <= kMargin; ++edge) {
        const Rows before = cells;
        for (std::size_t y = edge; y < kSide - edge; ++y) {
            for (std::size_t x = edge; x < kSide - edge; ++x) {
                cells[y][x] = next({{before[y - 1][x - 1], before[y - 1][x], before[y - 1][x + 1],  //
                                     before[y][x - 1], before[y][x], before[y][x + 1],              //
                                     before[y + 1][x - 1], before[y + 1][x], before[y + 1][x + 1]}});
            }
        }
    }
    Leaf leaf;
    for (std::size_t y = 0; y < kLeafSide; ++y) {
        for (std::size_t x = 0; x < kLeafSide; ++x) {
            format.addCell(leaf, static_cast<int>(x), static_cast<int>(y), cells[kMargin + y][kMargin + x]);
        }
    }
    return leaf;
}

}  // namespace

LeafStep::LeafStep(const Automaton& automaton)
    : automaton_(automaton), onBits_(automaton.hasBitLogic() ? onBitsFor(automaton) : nullptr) {}

Leaf LeafStep::operator()(const std::array<Leaf, 4>& four, int generations, int parity) const {
    if (onBits_ != nullptr) return onBits_(four, generations, automaton_, parity);
    return stepStates(four, generations, *automaton_.treeAt(0), LeafFormat::forStates(limits::kLifeStates));
}

}  // namespace fragmill::life
