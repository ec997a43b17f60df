#pragma once

#include <array>
#include <bit>

#include "core/life/cells/box.h"

// The smallest squares of a quadtree, and how cells are packed into them.
namespace fragmill::life {

// Mixes two words by one wide multiplication, whose halves are folded together.
inline std::uint32_t hashOf(std::uint64_t a, std::uint64_t b) {
    const UInt128 product = UInt128{a ^ 0x9E3779B97F4A7C15} * (b ^ 0xD1B54A32D192ED03);
    const auto folded = static_cast<std::uint64_t>(product ^ product >> 64);
    return static_cast<std::uint32_t>(folded ^ folded >> 32);
}

struct HashOfPosition {
    std::size_t operator()(Position key) const {
        return hashOf(static_cast<std::uint64_t>(key.x), static_cast<std::uint64_t>(key.y));
    }
};

// A square of cells in a LeafFormat. Row y starts at bit 16 * (y / 4) of word y % 4, which puts rows that are
// neighbours in the same lane of different vectors.
struct Leaf {
    std::array<std::uint64_t, 4> words{};

    [[nodiscard]] std::uint32_t hash() const {
        return hashOf(words[0], words[1]) + 3 * hashOf(words[2] + 1, words[3]);
    }
    [[nodiscard]] bool hasKeyOf(const Leaf& other) const {
        return ((words[0] ^ other.words[0]) | (words[1] ^ other.words[1]) | (words[2] ^ other.words[2]) |
                (words[3] ^ other.words[3])) == 0;
    }
};

// With two states a leaf is 16 x 16 bits, enough to keep vectors busy. With more it is 4 x 4 bytes, since
// those are computed a cell at a time, and small squares recur more often.
struct LeafFormat {
    int level;  // a leaf's side is 2^level
    int cellBits;

    static constexpr LeafFormat forStates(int states) {
        return states == 2 ? LeafFormat{4, 1} : LeafFormat{2, 8};
    }

    // Moves each of the four lowest bits to a byte of its own. The product holds copies of them 7 bits apart.
    static std::uint64_t bytesOf(std::uint64_t bits) { return (bits & 0xF) * 0x204081 & 0x01010101; }

    [[nodiscard]] bool isBinary() const { return cellBits == 1; }
    [[nodiscard]] int side() const { return 1 << level; }
    [[nodiscard]] int rowBits() const { return cellBits << level; }
    // A mask of the bits of a row's first `count` cells.
    [[nodiscard]] std::uint64_t firstCells(int count) const {
        return (std::uint64_t{1} << count * cellBits) - 1;
    }

    // The cells of row y, with the leftmost in the lowest bits.
    [[nodiscard]] std::uint64_t row(const Leaf& leaf, int y) const {
        return leaf.words[static_cast<std::size_t>(y & 3)] >> 16 * (y >> 2) & firstCells(side());
    }
    // Sets cells of row y that are still dead. Cells past the row's end are ignored.
    void addRow(Leaf& leaf, int y, std::uint64_t cells) const {
        leaf.words[static_cast<std::size_t>(y & 3)] |= (cells & firstCells(side())) << 16 * (y >> 2);
    }
    [[nodiscard]] CellState cell(const Leaf& leaf, int x, int y) const {
        return static_cast<CellState>(row(leaf, y) >> x * cellBits & firstCells(1));
    }
    void addCell(Leaf& leaf, int x, int y, CellState state) const {
        addRow(leaf, y, std::uint64_t{state} << x * cellBits);
    }

    // Calls action(x, y, state) for each cell that is not dead.
    template <typename Action>
    void forEachCell(const Leaf& leaf, Action action) const {
        for (int y = 0; y < side(); ++y) {
            for (std::uint64_t cells = row(leaf, y); cells != 0;) {
                const int x = std::countr_zero(cells) >> (isBinary() ? 0 : 3);
                action(x, y, static_cast<CellState>(cells >> x * cellBits & firstCells(1)));
                cells &= ~firstCells(x + 1);
            }
        }
    }

    // The leaf whose corner is at (x, y) in a block of four leaves, which are given in reading order.
    [[nodiscard]] Leaf window(const std::array<Leaf, 4>& four, int x, int y) const {
        Leaf leaf;
        for (int line = 0; line < side(); ++line) {
            const std::size_t west = y + line < side() ? 0 : 2;
            const int from = (y + line) & (side() - 1);
            addRow(leaf, line,
                   (row(four[west], from) | row(four[west + 1], from) << rowBits()) >> x * cellBits);
        }
        return leaf;
    }
};

}  // namespace fragmill::life
