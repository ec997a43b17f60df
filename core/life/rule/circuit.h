#pragma once

#include <optional>

#include "core/life/rule/rule_tree.h"

// A two-state rule as logic on bits, for engines that compute many cells in each word.
namespace fragmill::life {

// An outer-totalistic rule, by default Conway's. Bit N is set if N living neighbours make a cell be born, or
// survive.
struct TotalisticRule {
    std::uint16_t birth = 1 << 3;
    std::uint16_t survival = 1 << 2 | 1 << 3;

    bool operator==(const TotalisticRule&) const = default;
};

// The same two-state rule by its counts, or none if it matters where the neighbours are.
std::optional<TotalisticRule> asTotalistic(const RuleTree& rule);

// A reduced binary decision diagram. Wires 0 and 1 are those constants, and each gate drives the next wire.
struct Circuit {
    static constexpr std::size_t kConstants = 2;
    // No function of nine inputs needs more.
    static constexpr std::size_t kMostWires = 144;

    struct Gate {
        std::size_t input;
        std::size_t ifClear;
        std::size_t ifSet;

        bool operator==(const Gate&) const = default;
    };

    std::vector<Gate> gates;
    std::size_t output = 0;

    // The inputs are the nine cells, in reading order.
    static Circuit ofCells(const RuleTree& rule);
    // The inputs are the cell, then the four bits of its 3 x 3 square's total, lowest first.
    static Circuit ofTotal(TotalisticRule rule);
};

// How a two-state rule of range 1 is computed.
struct BitLogic {
    // The kinds run from the fastest to the most general.
    enum class Kind { Conway, ByTotal, ByCells };

    Kind kind = Kind::Conway;
    TotalisticRule counts;  // unless the kind is ByCells
    Circuit circuit;        // of the cells if the kind is ByCells, and else of the total
    // Only if the kind is ByCells: the middle 2 x 2 cells that follow from 4 x 4. In both, the bits are in
    // reading order from the lowest.
    std::vector<std::uint8_t> blocks;

    static BitLogic of(const RuleTree& rule);
};

}  // namespace fragmill::life
