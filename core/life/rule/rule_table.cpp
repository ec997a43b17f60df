#include "core/life/rule/rule_table.h"

#include <algorithm>
#include <unordered_map>

#include "core/life/cells/leaf.h"
#include "core/support/error.h"

namespace fragmill::life {
namespace {

// What is left of a row from one depth of the tree on. The rows of a symmetry differ mostly in their first
// inputs, so many of them share a suffix, and whatever follows from it is worked out once.
struct Suffix {
    // Neighbouring rows with one result have one rank, since their order does not matter. The lowest rank
    // wins.
    std::uint32_t rank;
    std::uint32_t set;   // the states that it takes at this depth
    std::uint32_t rest;  // its suffix at the next depth; at the last, its result
    bool isCertain;      // whether it takes any state from here on

    bool operator==(const Suffix&) const = default;
};

// The numbers of some suffixes of one depth, in rising order, which is also the order of their ranks.
using Suffixes = std::vector<std::uint32_t>;

struct HashOfSuffixes {
    std::size_t operator()(const Suffix& suffix) const {
        return hashOf(std::uint64_t{suffix.rank} << 32 | suffix.set, suffix.rest);
    }
    std::size_t operator()(const Suffixes& suffixes) const {
        std::uint32_t hash = 0;
        for (const std::uint32_t suffix : suffixes) hash = hashOf(hash, suffix);
        return hash;
    }
};

// A node of the tree is known by its depth and by the suffixes that can still match.
class TreeOfTable {
public:
    explicit TreeOfTable(RuleTable table) : table_(std::move(table)), levels_(table_.places.size() + 1) {
        RuleTable::StateSet all;
        for (int state = 0; state < table_.states; ++state) all.set(static_cast<std::size_t>(state));
        addRowsThatKeep(all);
        for (const RuleTable::Row& row : table_.rows) {
            if (results().empty() || results().back().rest != row.next)
                results().push_back({static_cast<std::uint32_t>(results().size()), 0, row.next, true});
            addSuffixes(row, all);
        }
    }

    RuleTree build() {
        Suffixes whole;
        for (std::uint32_t number = 0; number < levels_.front().suffixes.size(); ++number)
            whole.push_back(number);
        tree_.root = nodeFor(0, whole);
        return std::move(tree_);
    }

private:
    struct Level {
        std::vector<Suffix> suffixes;
        std::unordered_map<Suffix, std::uint32_t, HashOfSuffixes> numbers;
        std::unordered_map<Suffixes, std::uint32_t, HashOfSuffixes> nodes;
    };

    // The empty suffixes, one for each rank.
    std::vector<Suffix>& results() { return levels_.back().suffixes; }

    void addRowsThatKeep(const RuleTable::StateSet& all) {
        RuleTable::Row row;
        row.inputs.fill(static_cast<std::uint32_t>(table_.sets.size()));
        table_.sets.push_back(all);
        for (int state = 0; state < table_.states; ++state) {
            row.inputs[0] = static_cast<std::uint32_t>(table_.sets.size());
            row.next = static_cast<CellState>(state);
            table_.sets.push_back(RuleTable::StateSet().set(row.next));
            table_.rows.push_back(row);
        }
    }

    void addSuffixes(const RuleTable::Row& row, const RuleTable::StateSet& all) {
        const std::uint32_t rank = results().back().rank;
        std::uint32_t rest = rank;
        bool isCertain = true;
        for (std::size_t depth = table_.places.size(); depth-- > 0;) {
            Level& level = levels_[depth];
            isCertain = isCertain && table_.sets[row.inputs[depth]] == all;
            const Suffix suffix{rank, row.inputs[depth], rest, isCertain};
            const auto [entry, isNew] =
                level.numbers.try_emplace(suffix, static_cast<std::uint32_t>(level.suffixes.size()));
            if (isNew) level.suffixes.push_back(suffix);
            rest = entry->second;
        }
    }

    // The suffixes of the next depth that can still decide, once this state has been seen.
    [[nodiscard]] Suffixes matching(const Suffixes& numbers, std::size_t depth, std::size_t state) const {
        const std::vector<Suffix>& deeper = levels_[depth + 1].suffixes;
        const auto resultOf = [&](std::uint32_t number) {
            return levels_.back().suffixes[deeper[number].rank].rest;
        };
        Suffixes left;
        for (const std::uint32_t number : numbers) {
            const Suffix& suffix = levels_[depth].suffixes[number];
            if (!table_.sets[suffix.set][state]) continue;
            if (!deeper[suffix.rest].isCertain) {
                left.push_back(suffix.rest);
                continue;
            }
            // Suffixes that agree with a certain one decide nothing just before it, and none is tried after
            // it.
            while (!left.empty() && resultOf(left.back()) == resultOf(suffix.rest)) left.pop_back();
            left.push_back(suffix.rest);
            break;
        }
        if (!std::ranges::is_sorted(left)) std::ranges::sort(left);
        left.erase(std::unique(left.begin(), left.end()), left.end());
        return left;
    }

    std::uint32_t nodeFor(std::size_t depth, const Suffixes& numbers) {
        constexpr std::size_t kMostWork = std::size_t{1} << 31;
        constexpr std::size_t kMostRemembered = std::size_t{1} << 27;
        constexpr std::size_t kNumbersPerEntry = 24;  // what a map's entry takes beside its numbers
        if (depth == table_.places.size()) return results()[numbers.front()].rest;
        auto& nodes = levels_[depth].nodes;
        if (const auto known = nodes.find(numbers); known != nodes.end()) return known->second;

        std::vector<std::uint32_t> node(static_cast<std::size_t>(table_.states));
        work_ += (numbers.size() + kNumbersPerEntry) * node.size();
        remembered_ += numbers.size() + kNumbersPerEntry;
        if (work_ > kMostWork || remembered_ > kMostRemembered)
            throw Error("the table is beyond the limit of complexity; give the rule as a @TREE");
        for (std::size_t state = 0; state < node.size(); ++state)
            node[state] = nodeFor(depth + 1, matching(numbers, depth, state));
        return nodes[numbers] = builder_.add(node);
    }

    RuleTable table_;
    std::vector<Level> levels_;
    RuleTree tree_{.states = table_.states, .order = table_.places};
    RuleTreeBuilder builder_{tree_};
    std::size_t work_ = 0;
    std::size_t remembered_ = 0;
};

}  // namespace

RuleTree ruleTreeOf(const RuleTable& table) {
    return TreeOfTable(table).build();
}

}  // namespace fragmill::life
