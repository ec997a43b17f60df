#pragma once

#include "core/life/automaton/topology.h"
#include "core/life/rule/circuit.h"
#include "core/life/rule/rule.h"

// A cellular automaton, and the text that names one.
namespace fragmill::life {

// A rule on a topology, which is all that decides what becomes of a pattern. A two-state rule with B0 would
// fill an infinite surface at once. There, as in Golly, the cells that count as alive are those that differ
// from the background, which is lit for good or in every odd generation.
class Automaton {
public:
    // Throws if the rule cannot run on the topology.
    Automaton(Rule rule, const Topology& topology);

    [[nodiscard]] const Rule& rule() const { return rule_; }
    [[nodiscard]] const Topology& topology() const { return topology_; }
    // The name as Golly writes it, such as "B3/S23:T30,20".
    [[nodiscard]] std::string name() const { return rule_.name + toString(topology_); }

    // The tree that leads from this generation to the next. It is null for Larger than Life.
    [[nodiscard]] const std::shared_ptr<const RuleTree>& treeAt(std::int64_t generation) const {
        return trees_[static_cast<std::size_t>(generation % 2)];
    }
    // Whether the rule has two states and range 1, and so can be computed on bits.
    [[nodiscard]] bool hasBitLogic() const { return logic_ != nullptr; }
    [[nodiscard]] const BitLogic& logicAt(std::int64_t generation) const {
        return (*logic_)[static_cast<std::size_t>(generation % 2)];
    }
    // What treeAt() is for other rules, for Larger than Life, which the rule must be.
    [[nodiscard]] const LargerThanLife& largerThanLifeAt(std::int64_t generation) const {
        return *sums_[static_cast<std::size_t>(generation % 2)];
    }
    // Whether even and odd generations have different rules, as they do under a flashing background.
    [[nodiscard]] bool alternates() const { return trees_[0] != trees_[1] || sums_[0] != sums_[1]; }
    // Whether cells are born far from any living cell, so that an engine must compute the whole board.
    [[nodiscard]] bool fillsEmptySpace() const { return topology_.isFinite() && rule_.fillsEmptySpace(); }

private:
    void keepBackgroundDead();

    Rule rule_;
    Topology topology_;
    std::array<std::shared_ptr<const RuleTree>, 2> trees_;
    std::array<std::shared_ptr<const LargerThanLife>, 2> sums_;
    std::shared_ptr<const std::array<BitLogic, 2>> logic_;
};

// The two parts of a text such as "B3/S23:T30,20". The rule is not looked up, since it may name a file.
struct RuleString {
    std::string rule;
    std::optional<Topology> topology;

    // The infinite plane gives no topology. Throws if the part after the colon is not a grid.
    static RuleString parse(std::string_view text);
};

}  // namespace fragmill::life
