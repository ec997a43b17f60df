#include <array>
#include <bit>

#include "core/life/cells/node_store.h"
#include "core/life/engine/leaf_step.h"
#include "core/support/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/life/engine/leaf_bits_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// The vectors never cross a call that is not inlined, so their ABI does not matter.
#pragma GCC diagnostic ignored "-Wpsabi"

// A block has one size on every processor, so its vectors are the compiler's own, which it splits if it must.
HWY_BEFORE_NAMESPACE();
namespace fragmill::life::HWY_NAMESPACE {
namespace {

// 32 x 32 cells. Lane i of vector k is row 4i + k, so all but two of the vertical neighbours need no shuffle.
using Lanes = std::uint32_t __attribute__((vector_size(32)));
using Block = std::array<Lanes, 4>;

// Widens the eight rows of 16 cells that one word of two leaves holds.
Lanes lanesOf(std::uint64_t upper, std::uint64_t lower) {
    using Words = std::uint64_t __attribute__((vector_size(16)));
    using Halves = std::uint16_t __attribute__((vector_size(16)));
    return __builtin_convertvector(std::bit_cast<Halves>(Words{upper, lower}), Lanes);
}

// The central 16 cells of the four central rows, as a word of a leaf.
std::uint64_t middleOf(const Lanes& rows) {
    using Halves = std::uint16_t __attribute__((vector_size(8)));
    return std::bit_cast<std::uint64_t>(
        __builtin_convertvector(__builtin_shufflevector(rows, rows, 2, 3, 4, 5) >> 8, Halves));
}

// The outermost rows get arbitrary neighbours; each generation spoils one more ring anyway.
Lanes above(const Block& block, std::size_t k) {
    return k > 0 ? block[k - 1] : __builtin_shufflevector(block[3], block[3], 7, 0, 1, 2, 3, 4, 5, 6);
}

Lanes below(const Block& block, std::size_t k) {
    return k < 3 ? block[k + 1] : __builtin_shufflevector(block[0], block[0], 1, 2, 3, 4, 5, 6, 7, 0);
}

void add(const Lanes& a, const Lanes& b, const Lanes& c, Lanes& ones, Lanes& twos) {
    const Lanes odd = a ^ b;
    twos = (a & b) | (odd & c);
    ones = odd ^ c;
}

// The bits of each 3 x 3 square's total, lowest first.
void findTotals(const Block& cells, std::span<Block, 4> bits) {
    Block ones;
    Block twos;
    for (std::size_t k = 0; k < 4; ++k) add(cells[k] << 1, cells[k], cells[k] >> 1, ones[k], twos[k]);
    for (std::size_t k = 0; k < 4; ++k) {
        Lanes carry;
        Lanes pairs;
        Lanes fours;
        add(above(ones, k), ones[k], below(ones, k), bits[0][k], carry);
        add(above(twos, k), twos[k], below(twos, k), pairs, fours);
        bits[1][k] = carry ^ pairs;
        bits[2][k] = fours ^ (carry & pairs);
        bits[3][k] = fours & carry & pairs;
    }
}

// A total of three, or of four with the cell itself. Eight and nine look like none and one, which is as good.
void stepConway(Block& cells) {
    std::array<Block, 4> total;
    findTotals(cells, total);
    for (std::size_t k = 0; k < 4; ++k) {
        cells[k] = (total[0][k] & total[1][k] & ~total[2][k]) |
                   (cells[k] & total[2][k] & ~(total[0][k] | total[1][k]));
    }
}

// The nine cells of each 3 x 3 square, in reading order.
void findNeighbourhoods(const Block& cells, std::array<Block, 9>& places) {
    for (std::size_t k = 0; k < 4; ++k) {
        const std::array rows{above(cells, k), cells[k], below(cells, k)};
        for (std::size_t y = 0; y < 3; ++y) {
            places[3 * y][k] = rows[y] << 1;
            places[3 * y + 1][k] = rows[y];
            places[3 * y + 2][k] = rows[y] >> 1;
        }
    }
}

void stepCircuit(Block& cells, const BitLogic& logic) {
    std::array<Block, 9> inputs;
    if (logic.kind != BitLogic::Kind::ByCells) {
        inputs[0] = cells;
        findTotals(cells, std::span(inputs).subspan<1, 4>());
    } else {
        findNeighbourhoods(cells, inputs);
    }
    std::array<Block, Circuit::kMostWires> wires;
    wires[0].fill(Lanes{});
    wires[1].fill(~Lanes{});
    std::size_t next = Circuit::kConstants;
    for (const auto [input, ifClear, ifSet] : logic.circuit.gates) {
        for (std::size_t k = 0; k < 4; ++k)
            wires[next][k] = (inputs[input][k] & wires[ifSet][k]) | (~inputs[input][k] & wires[ifClear][k]);
        ++next;
    }
    cells = wires[logic.circuit.output];
}

Block blockOf(const std::array<Leaf, 4>& four) {
    Block cells;
    for (std::size_t k = 0; k < 4; ++k) {
        const Lanes west = lanesOf(four[kNorthWest].words[k], four[kSouthWest].words[k]);
        const Lanes east = lanesOf(four[kNorthEast].words[k], four[kSouthEast].words[k]);
        cells[k] = west | east << 16;
    }
    return cells;
}

Leaf leafInMiddleOf(const Block& cells) {
    return {{middleOf(cells[0]), middleOf(cells[1]), middleOf(cells[2]), middleOf(cells[3])}};
}

HWY_FLATTEN Leaf stepLife(const std::array<Leaf, 4>& four, int generations, const Automaton& /*automaton*/,
                          int /*parity*/) {
    Block cells = blockOf(four);
    for (int i = 0; i < generations; ++i) stepConway(cells);
    return leafInMiddleOf(cells);
}

HWY_FLATTEN Leaf stepLogic(const std::array<Leaf, 4>& four, int generations, const Automaton& automaton,
                           int parity) {
    Block cells = blockOf(four);
    for (int i = 0; i < generations; ++i) stepCircuit(cells, automaton.logicAt(parity + i));
    return leafInMiddleOf(cells);
}

}  // namespace
}  // namespace fragmill::life::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fragmill::life {

LeafStep::OnBits LeafStep::onBitsFor(const Automaton& automaton) {
    // The path for Conway's rule cannot alternate.
    const bool isLife = automaton.logicAt(0).kind == BitLogic::Kind::Conway && !automaton.alternates();
    return isLife ? FRAGMILL_DISPATCH(stepLife) : FRAGMILL_DISPATCH(stepLogic);
}

}  // namespace fragmill::life
#endif
