#include <algorithm>
#include <unordered_map>

#include "core/life/rule/rule_file.h"
#include "core/life/rule/rule_table.h"
#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/suggest.h"
#include "core/support/text.h"

namespace fragmill::life {
namespace {

// Each has the centre, and then its neighbours clockwise.
std::vector<Place> placesOf(std::string_view neighbourhood) {
    using enum Place;
    if (neighbourhood == "vonNeumann") return {Centre, N, E, S, W};
    if (neighbourhood == "Moore") return {Centre, N, NE, E, SE, S, SW, W, NW};
    if (neighbourhood == "hexagonal") return {Centre, N, E, SE, S, W, NW};
    if (neighbourhood == "oneDimensional") return {Centre, W, E};
    throw Error("{}", unknownName("neighborhood", neighbourhood,
                                  {"vonNeumann", "Moore", "hexagonal", "oneDimensional"}));
}

struct Symmetry {
    std::size_t turns = 1;
    bool reflects = false;
    bool permutes = false;
};

Symmetry parseSymmetry(std::string_view name, std::size_t neighbours) {
    if (name == "none" || name == "permute") return {.permutes = name == "permute"};
    if (name == "reflect" && neighbours == 2) return {.turns = 2};
    if (name == "reflect_horizontal") return {.reflects = true};
    for (std::size_t turns = 2; turns <= neighbours; ++turns) {
        const std::string rotation = fmt::format("rotate{}", turns);
        if (neighbours % turns == 0 && (name == rotation || name == rotation + "reflect")) {
            return {.turns = turns, .reflects = name != rotation};
        }
    }
    throw Error("'{}' is not a symmetry of this neighborhood", name.substr(0, 40));
}

std::vector<std::string_view> wordsOf(std::string_view line) {
    constexpr std::string_view kSeparators = " \t,={}";
    std::vector<std::string_view> words;
    while (!line.empty()) {
        const std::string_view word = line.substr(0, line.find_first_of(kSeparators));
        if (!word.empty()) words.push_back(word);
        line.remove_prefix(std::min(line.size(), word.size() + 1));
    }
    return words;
}

class TableParser final : public RuleSectionParser {
public:
    void readLine(std::string_view line) override {
        if (line.find(':') != std::string_view::npos) return readDescriptor(line);
        checkDescriptors();
        std::vector<std::string_view> words = wordsOf(line);
        if (words.size() > 2 && words[0] == "var") return readVariable(words[1], std::span(words).subspan(2));
        const std::size_t count = table_.places.size() + 1;
        // A transition whose states have one character each may be written without commas.
        if (!words.empty() && words.size() < count && words[0].size() == count) {
            words.clear();
            for (std::size_t i = 0; i < count; ++i) words.push_back(line.substr(i, 1));
        }
        if (words.size() < count) throw Error("a transition needs {} states or variables", count);
        if (words.size() > count)
            warning_ =
                fmt::format("a transition has {} states or variables, and the rest are ignored", count);
        words.resize(count);
        readTransition(words);
    }

    RuleTree finish() override {
        checkDescriptors();
        return ruleTreeOf(table_);
    }

private:
    using Words = std::vector<std::string_view>;
    using States = std::vector<CellState>;

    void checkDescriptors() const {
        if (table_.states == 0 || !symmetry_)
            throw Error("a table starts with n_states, neighborhood and symmetries");
    }

    void readDescriptor(std::string_view line) {
        const std::string key = toLower(trim(takeUntil(line, ':')));
        const bool isFirst = table_.sets.empty() && variables_.empty();
        if (key == "n_states" && isFirst) {
            table_.states = parseRuleNumber(line, 2, limits::kLifeStates, key);
        } else if (key == "neighborhood" && isFirst && !symmetry_) {
            table_.places = placesOf(trim(line));
        } else if (key == "symmetries" && !table_.places.empty()) {
            symmetry_ = parseSymmetry(trim(line), table_.places.size() - 1);
        } else {
            throw Error("expected n_states, neighborhood and then symmetries, before the transitions");
        }
    }

    [[nodiscard]] States statesOf(std::string_view word) const {
        if (const auto variable = variables_.find(word); variable != variables_.end())
            return variable->second;
        return {static_cast<CellState>(parseRuleNumber(word, 0, table_.states - 1, "a variable or a state"))};
    }

    void readVariable(std::string_view name, std::span<const std::string_view> members) {
        States states;
        for (const std::string_view member : members) {
            for (const CellState state : statesOf(member)) {
                if (std::ranges::count(states, state) == 0) states.push_back(state);
            }
        }
        variables_[name] = std::move(states);
    }

    std::uint32_t numberOf(const States& states) {
        RuleTable::StateSet set;
        for (const CellState state : states) set.set(state);
        const auto [entry, isNew] =
            setNumbers_.try_emplace(set, static_cast<std::uint32_t>(table_.sets.size()));
        if (isNew) table_.sets.push_back(set);
        return entry->second;
    }

    // The last word is the result.
    void readTransition(const Words& words) {
        Words bound;
        RuleTable::Row row;
        for (std::size_t i = 0; i < words.size(); ++i) {
            const States states = statesOf(words[i]);
            if (states.size() > 1 && std::ranges::count(words, words[i]) > 1) {
                if (std::ranges::count(bound, words[i]) == 0) bound.push_back(words[i]);
            } else if (i + 1 < words.size()) {
                row.inputs[i] = numberOf(states);
            } else if (states.size() == 1) {
                row.next = states.front();
            } else {
                throw Error("the result '{}' must be a state, or a variable among the inputs", words[i]);
            }
        }
        std::ranges::sort(bound);
        bind(words, bound, row);
    }

    // A variable that appears twice has the same state each time, so it gives a row for each of its states.
    // Under a symmetry two such rows can match at once, so they come in Golly's order: the variable that is
    // first in the alphabet changes fastest, and its states come as they were listed.
    void bind(const Words& words, std::span<const std::string_view> bound, RuleTable::Row row) {
        if (bound.empty()) return addSymmetricRows(row, symmetry_.value_or(Symmetry{}));
        for (const CellState state : statesOf(bound.back())) {
            const std::uint32_t set = numberOf({state});
            for (std::size_t i = 0; i + 1 < words.size(); ++i) {
                if (words[i] == bound.back()) row.inputs[i] = set;
            }
            if (words.back() == bound.back()) row.next = state;
            bind(words, bound.first(bound.size() - 1), row);
        }
    }

    // The inputs after the centre, which go round it clockwise.
    [[nodiscard]] std::span<std::uint32_t> ringOf(RuleTable::Row& row) const {
        return std::span(row.inputs).subspan(1, table_.places.size() - 1);
    }

    void addRotations(RuleTable::Row row, Symmetry symmetry) {
        const std::span ring = ringOf(row);
        const auto placesPerTurn = static_cast<std::ptrdiff_t>(ring.size() / symmetry.turns);
        for (std::size_t turn = 0; turn < symmetry.turns; ++turn) {
            table_.rows.push_back(row);
            if (symmetry.reflects) {
                // The ring's first place lies on the mirror's axis.
                RuleTable::Row mirrored = row;
                std::ranges::reverse(ringOf(mirrored).subspan(1));
                table_.rows.push_back(mirrored);
            }
            std::rotate(ring.begin(), ring.begin() + placesPerTurn, ring.end());
        }
    }

    void addSymmetricRows(const RuleTable::Row& row, Symmetry symmetry) {
        if (symmetry.permutes) {
            table_.rows.push_back({row.inputs, row.next, true});
        } else {
            addRotations(row, symmetry);
        }
        if (table_.rows.size() > limits::kRuleTransitions) {
            throw Error("the table expands beyond the limit of {} transitions", limits::kRuleTransitions);
        }
    }

    RuleTable table_;
    std::optional<Symmetry> symmetry_;
    std::unordered_map<std::string_view, States> variables_;
    std::unordered_map<RuleTable::StateSet, std::uint32_t> setNumbers_;
};

}  // namespace

std::unique_ptr<RuleSectionParser> makeTableParser() {
    return std::make_unique<TableParser>();
}

}  // namespace fragmill::life
