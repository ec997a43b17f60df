#pragma once

#include <bitset>

#include "core/life/rule/rule_tree.h"

// A rule in the form of Golly's @TABLE, after its variables, turns and reflections have been expanded.
namespace fragmill::life {

// Transitions that are tried in order. The first that matches decides, and a cell that none matches stays as
// it is.
struct RuleTable {
    using StateSet = std::bitset<256>;

    struct Row {
        std::array<std::uint32_t, 9> inputs{};  // for each of `places`, one of `sets`
        CellState next = 0;
        bool permutes = false;  // whether the inputs after the centre may match in any order
    };

    int states = 0;
    std::vector<Place> places;  // the centre first
    std::vector<StateSet> sets;
    std::vector<Row> rows;
};

// Throws if the tree, or the work of building it, passes the limits.
RuleTree ruleTreeOf(const RuleTable& table);

}  // namespace fragmill::life
