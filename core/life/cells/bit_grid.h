#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "core/support/rect.h"

// The dense form of a two-state pattern, on which the bit engines compute.
namespace fragmill::life {

// A rectangle of cells, a bit each, in memory. Bit 0 of a row's first word is its leftmost cell.
class BitGrid {
public:
    using Word = std::uint64_t;
    static constexpr int kWordBits = 64;

    BitGrid() = default;
    // Every cell starts dead.
    explicit BitGrid(Size size);
    // Each cell is alive with the probability `density`. One seed gives the same cells on every platform.
    static BitGrid soup(Size size, double density, std::uint64_t seed);

    // The 64 cells from `offset` on, of two words side by side. `offset` is from 0 to 63. This and the next
    // function shift in two steps, because a shift by 64 is undefined.
    static Word wordFrom(Word left, Word right, int offset) {
        return left >> offset | right << 1 << (kWordBits - 1 - offset);
    }
    // The cells that pass into the next word when `word` moves right by `offset` cells, from 0 to 63.
    static Word overflowOf(Word word, int offset) { return word >> 1 >> (kWordBits - 1 - offset); }

    [[nodiscard]] Size size() const { return size_; }
    [[nodiscard]] std::span<Word> row(int y) {
        return std::span(words_).subspan(static_cast<std::size_t>(y) * pitch_, pitch_);
    }
    [[nodiscard]] std::span<const Word> row(int y) const {
        return std::span(words_).subspan(static_cast<std::size_t>(y) * pitch_, pitch_);
    }

    // All of the rows, one after another.
    [[nodiscard]] std::span<const Word> words() const { return words_; }

    // Brings `length` cells of row y to life, from x on. They must lie within the grid.
    void fill(int x, int y, int length);
    // Adds the living cells of a grid of the same size.
    BitGrid& operator|=(const BitGrid& other);

    // The smallest rectangle that holds the living cells. It is empty if there are none.
    [[nodiscard]] Rect boundingBox() const;

    // Calls action(x, length) for each run of living cells in a row, from the left.
    template <typename Action>
    void forEachRun(int y, Action action) const;

    bool operator==(const BitGrid&) const = default;

private:
    Size size_;
    std::size_t pitch_ = 0;
    // Each row has at least one bit past its last cell, and those bits stay zero.
    std::vector<Word> words_;
};

template <typename Action>
void BitGrid::forEachRun(int y, Action action) const {
    int wordStart = 0;
    int runStart = 0;
    bool isInRun = false;
    Word previousCell = 0;
    for (const Word word : row(y)) {
        // A bit is set where a cell differs from its left neighbour, which is where a run starts or ends.
        for (Word changes = word ^ (word << 1 | previousCell); changes != 0; changes &= changes - 1) {
            const int x = wordStart + std::countr_zero(changes);
            if (isInRun) action(runStart, x - runStart);
            runStart = x;
            isInRun = !isInRun;
        }
        previousCell = word >> (kWordBits - 1);
        wordStart += kWordBits;
    }
}

}  // namespace fragmill::life
