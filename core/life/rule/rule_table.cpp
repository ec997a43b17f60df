#include "core/life/rule/rule_table.h"

#include <algorithm>
#include <span>
#include <unordered_map>
#include <utility>

#include "core/life/cells/leaf.h"
#include "core/support/error.h"

namespace fragmill::life {
namespace {

// What is left of a row from one depth of the tree on. Rows differ mostly in their first inputs, so many of
// them share a suffix, and whatever follows from it is worked out once. A permuted row is not expanded: its
// suffixes are the inputs that are still to be matched, in rising order.
struct SuffixKey {
    // Neighbouring rows with one result have one rank, since their order does not matter. The lowest rank
    // wins.
    std::uint32_t rank;
    std::array<std::uint32_t, 9> inputs;  // zero before its depth
    bool permutes;

    bool operator==(const SuffixKey&) const = default;
};

struct Suffix {
    // A state in `set` leads to the suffix `rest` of the next depth.
    struct Edge {
        std::uint32_t set;
        std::uint32_t rest;
    };

    std::vector<Edge> edges;
    CellState result;
    bool isCertain;  // whether it takes any states from here on
};

// The numbers of some suffixes of one depth, in rising order, which is also the order of their ranks.
using Suffixes = std::vector<std::uint32_t>;

struct HashOfSuffixes {
    std::size_t operator()(const SuffixKey& key) const { return (*this)(key.inputs) + key.rank; }
    std::size_t operator()(std::span<const std::uint32_t> suffixes) const {
        std::uint32_t hash = 0;
        for (const std::uint32_t suffix : suffixes) hash = hashOf(hash, suffix);
        return hash;
    }
};

// A node of the tree is known by its depth and by the suffixes that can still match.
class TreeOfTable {
public:
    explicit TreeOfTable(RuleTable table) : table_(std::move(table)), levels_(table_.places.size() + 1) {
        for (int state = 0; state < table_.states; ++state) all_.set(static_cast<std::size_t>(state));
        addRowsThatKeep();
        std::uint32_t rank = 0;
        CellState result = 0;
        for (const RuleTable::Row& row : table_.rows) {
            if (std::exchange(result, row.next) != row.next) ++rank;
            SuffixKey key{rank, row.inputs, row.permutes};
            if (row.permutes) std::ranges::sort(std::span(key.inputs).subspan(1, table_.places.size() - 1));
            numberOf(key, 0, result);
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
    // What a map's entry takes beside its numbers.
    static constexpr std::size_t kNumbersPerEntry = 24;

    struct Level {
        std::vector<Suffix> suffixes;
        std::unordered_map<SuffixKey, std::uint32_t, HashOfSuffixes> numbers;
        std::unordered_map<Suffixes, std::uint32_t, HashOfSuffixes> nodes;
    };

    void addRowsThatKeep() {
        RuleTable::Row row;
        row.inputs.fill(static_cast<std::uint32_t>(table_.sets.size()));
        table_.sets.push_back(all_);
        for (int state = 0; state < table_.states; ++state) {
            row.inputs[0] = static_cast<std::uint32_t>(table_.sets.size());
            row.next = static_cast<CellState>(state);
            table_.sets.push_back(RuleTable::StateSet().set(row.next));
            table_.rows.push_back(row);
        }
    }

    std::uint32_t numberOf(const SuffixKey& key, std::size_t depth, CellState result) {
        Level& level = levels_[depth];
        const auto [entry, isNew] =
            level.numbers.try_emplace(key, static_cast<std::uint32_t>(level.suffixes.size()));
        if (!isNew) return entry->second;
        remember(kNumbersPerEntry);
        Suffix suffix{.result = result, .isCertain = true};
        const std::size_t end =
            std::min(table_.places.size(), key.permutes && depth > 0 ? key.inputs.size() : depth + 1);
        for (std::size_t first = depth; first < end; ++first) {
            if (first > depth && key.inputs[first] == key.inputs[first - 1]) continue;
            SuffixKey rest = key;
            for (std::size_t i = first; i > depth; --i) rest.inputs[i] = rest.inputs[i - 1];
            rest.inputs[depth] = 0;
            const Suffix::Edge edge{key.inputs[first], numberOf(rest, depth + 1, result)};
            suffix.edges.push_back(edge);
            suffix.isCertain = suffix.isCertain && table_.sets[edge.set] == all_ &&
                               levels_[depth + 1].suffixes[edge.rest].isCertain;
        }
        level.suffixes.push_back(std::move(suffix));
        return entry->second;
    }

    // The suffixes of the next depth that can still decide, once this state has been seen.
    [[nodiscard]] Suffixes matching(const Suffixes& numbers, std::size_t depth, std::size_t state) const {
        const std::vector<Suffix>& deeper = levels_[depth + 1].suffixes;
        Suffixes left;
        for (const std::uint32_t number : numbers) {
            for (const auto [set, rest] : levels_[depth].suffixes[number].edges) {
                if (!table_.sets[set][state]) continue;
                // Suffixes that agree with a certain one decide nothing just before it, and none is tried
                // after it.
                while (deeper[rest].isCertain && !left.empty() &&
                       deeper[left.back()].result == deeper[rest].result)
                    left.pop_back();
                left.push_back(rest);
                if (deeper[rest].isCertain) return inOrder(std::move(left));
            }
        }
        return inOrder(std::move(left));
    }

    static Suffixes inOrder(Suffixes left) {
        if (!std::ranges::is_sorted(left)) std::ranges::sort(left);
        left.erase(std::unique(left.begin(), left.end()), left.end());
        return left;
    }

    void remember(std::size_t numbers) {
        constexpr std::size_t kMostWork = std::size_t{1} << 31;
        constexpr std::size_t kMostRemembered = std::size_t{1} << 27;
        remembered_ += numbers;
        if (work_ > kMostWork || remembered_ > kMostRemembered)
            throw Error("the table is beyond the limit of complexity; give the rule as a @TREE");
    }

    std::uint32_t nodeFor(std::size_t depth, const Suffixes& numbers) {
        if (depth == table_.places.size()) return levels_.back().suffixes[numbers.front()].result;
        auto& nodes = levels_[depth].nodes;
        if (const auto known = nodes.find(numbers); known != nodes.end()) return known->second;

        std::vector<std::uint32_t> node(static_cast<std::size_t>(table_.states));
        work_ += (numbers.size() + kNumbersPerEntry) * node.size();
        remember(numbers.size() + kNumbersPerEntry);
        for (std::size_t state = 0; state < node.size(); ++state)
            node[state] = nodeFor(depth + 1, matching(numbers, depth, state));
        return nodes[numbers] = builder_.add(node);
    }

    RuleTable table_;
    RuleTable::StateSet all_;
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
