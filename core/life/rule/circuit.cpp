#include "core/life/rule/circuit.h"

#include <algorithm>
#include <array>
#include <functional>

namespace fragmill::life {
namespace {

// In the function's argument, the first input is the highest bit.
std::size_t wire(Circuit& circuit, const std::function<bool(unsigned)>& function, std::size_t inputs,
                 std::size_t input = 0, unsigned decided = 0) {
    if (input == inputs) return function(decided) ? 1 : 0;
    const Circuit::Gate gate{input, wire(circuit, function, inputs, input + 1, decided << 1),
                             wire(circuit, function, inputs, input + 1, decided << 1 | 1)};
    if (gate.ifClear == gate.ifSet) return gate.ifSet;
    const auto index =
        static_cast<std::size_t>(std::ranges::find(circuit.gates, gate) - circuit.gates.begin());
    if (index == circuit.gates.size()) circuit.gates.push_back(gate);
    return Circuit::kConstants + index;
}

Circuit circuitOf(std::size_t inputs, const std::function<bool(unsigned)>& function) {
    Circuit circuit;
    circuit.output = wire(circuit, function, inputs);
    return circuit;
}

std::vector<std::uint8_t> blocksOf(const RuleTree& rule) {
    // The two cells in the middle of three rows of four.
    std::vector<std::uint8_t> pairs(1 << 12);
    for (unsigned bits = 0; bits < pairs.size(); ++bits) {
        for (unsigned x = 0; x < 2; ++x) {
            Neighbourhood cells;
            for (unsigned place = 0; place < 9; ++place)
                cells.cells[place] = bits >> (4 * (place / 3) + place % 3 + x) & 1;
            pairs[bits] |= static_cast<std::uint8_t>(rule(cells) << x);
        }
    }
    std::vector<std::uint8_t> blocks(1 << 16);
    for (std::size_t bits = 0; bits < blocks.size(); ++bits)
        blocks[bits] = static_cast<std::uint8_t>(pairs[bits % (1 << 12)] | pairs[bits >> 4] << 2);
    return blocks;
}

}  // namespace

std::optional<TotalisticRule> asTotalistic(const RuleTree& rule) {
    std::array<TotalisticRule, 2> byOutcome{TotalisticRule{0, 0}, TotalisticRule{0, 0}};
    for (unsigned bits = 0; bits < 512; ++bits) {
        const Neighbourhood cells = Neighbourhood::ofBits(bits);
        TotalisticRule& counts = byOutcome[rule(cells)];
        std::uint16_t& ofCentre = cells[Place::Centre] == 0 ? counts.birth : counts.survival;
        ofCentre |= static_cast<std::uint16_t>(1 << cells.neighboursIn(1));
    }
    const auto [dies, lives] = byOutcome;
    if ((dies.birth & lives.birth) != 0 || (dies.survival & lives.survival) != 0) return std::nullopt;
    return lives;
}

Circuit Circuit::ofCells(const RuleTree& rule) {
    return circuitOf(9, [&](unsigned bits) { return rule(Neighbourhood::ofBits(bits)) != 0; });
}

Circuit Circuit::ofTotal(TotalisticRule rule) {
    return circuitOf(5, [&](unsigned bits) {
        // The first input is the highest bit, so the total's bits come in reverse order.
        const auto input = [&](int index) { return bits >> (4 - index) & 1; };
        const unsigned total = input(1) | input(2) << 1 | input(3) << 2 | input(4) << 3;
        // The total includes the cell itself.
        const unsigned living = input(0) != 0 ? unsigned{rule.survival} << 1 : rule.birth;
        return (living >> total & 1) != 0;
    });
}

BitLogic BitLogic::of(const RuleTree& rule) {
    const std::optional<TotalisticRule> counts = asTotalistic(rule);
    if (!counts) return {.kind = Kind::ByCells, .circuit = Circuit::ofCells(rule), .blocks = blocksOf(rule)};
    return {*counts == TotalisticRule{} ? Kind::Conway : Kind::ByTotal, *counts, Circuit::ofTotal(*counts)};
}

}  // namespace fragmill::life
