#include <algorithm>
#include <cctype>

#include "core/life/rule/notation.h"
#include "core/life/rule/wide_neighbourhood.h"
#include "core/support/error.h"
#include "core/support/text.h"

namespace fragmill::life {
namespace {

// Reads a rule from the left. After a mismatch it goes on, but the rule is then not in its notation.
class RuleScanner {
public:
    explicit RuleScanner(std::string_view text) : rest_(text) {}

    [[nodiscard]] bool matches() const { return matches_; }
    [[nodiscard]] std::string_view rest() const { return rest_; }

    bool skip(std::string_view expected) { return takePrefix(rest_, expected); }
    void expect(std::string_view expected) { matches_ = skip(expected) && matches_; }

    int numberAfter(std::string_view prefix) {
        expect(prefix);
        const std::string_view digits = rest_.substr(0, rest_.find_first_not_of("0123456789"));
        rest_.remove_prefix(digits.size());
        const std::optional<int> number = wholeNumber(digits);
        matches_ = matches_ && number.has_value();
        return number.value_or(0);
    }

    Counts::Interval intervalAfter(std::string_view prefix, std::string_view separator) {
        const int least = numberAfter(prefix);
        return {least, numberAfter(separator)};
    }

    // A list such as "2,5-7", which may be empty.
    Counts listAfter(std::string_view prefix) {
        expect(prefix);
        std::vector<Counts::Interval> intervals;
        for (std::string_view separator; hasNumberAfter(separator); separator = ",") {
            const int least = numberAfter(separator);
            const int most = hasNumberAfter("-") ? numberAfter("-") : least;
            if (matches_ && least > most)
                throw Error("in {}-{}, the smaller count must come first", least, most);
            intervals.push_back({least, most});
        }
        return Counts(std::move(intervals));
    }

private:
    [[nodiscard]] bool hasNumberAfter(std::string_view prefix) const {
        return rest_.starts_with(prefix) && rest_.size() > prefix.size() && isDigit(rest_[prefix.size()]);
    }

    std::string_view rest_;
    bool matches_ = true;
};

std::string inCapitals(std::string_view text) {
    std::string capitals(text);
    for (char& letter : capitals)
        letter = static_cast<char>(std::toupper(static_cast<unsigned char>(letter)));
    return capitals;
}

std::string listOf(const Counts& counts) {
    std::vector<std::string> items;
    for (const auto& [least, most] : counts.intervals())
        items.push_back(least == most ? std::to_string(least) : fmt::format("{}-{}", least, most));
    return join(items, ",");
}

// No states, or one, stand for two.
int statesFor(int given) {
    return checkedStates(std::max(2, given));
}

Rule wideRule(std::string name, LargerThanLife sums, Counts birth, Counts survival) {
    sums.birth = std::move(birth);
    sums.survival = std::move(survival);
    const auto states = static_cast<int>(sums.stateWeights.size());
    const Lattice lattice = sums.lattice;
    return {.name = std::move(name),
            .states = states,
            .largerThanLife = std::make_shared<LargerThanLife>(std::move(sums)),
            .lattice = lattice,
            .colors = defaultColors(states)};
}

// "R5,C0,M1,S34..58,B34..45,NM"
std::optional<Rule> parseMcellForm(std::string_view text) {
    RuleScanner scanner(text);
    const int range = scanner.numberAfter("r");
    const int states = scanner.numberAfter(",c");
    const int middle = scanner.numberAfter(",m");
    const Counts::Interval survival = scanner.intervalAfter(",s", "..");
    const Counts::Interval birth = scanner.intervalAfter(",b", "..");
    scanner.expect(",n");
    if (!scanner.matches() || middle > 1) return std::nullopt;
    return wideRule(fmt::format("R{},C{},M{},S{}..{},B{}..{},N{}", range, states, middle, survival.least,
                                survival.most, birth.least, birth.most, inCapitals(scanner.rest())),
                    parseWideNeighbourhood(scanner.rest(), {range, statesFor(states), middle == 1}),
                    Counts({birth}), Counts({survival}));
}

// Kellie Evans's "5,34,45,34,58"
std::optional<Rule> parseEvansForm(std::string_view text) {
    RuleScanner scanner(text);
    const int range = scanner.numberAfter("");
    const Counts::Interval birth = scanner.intervalAfter(",", ",");
    const Counts::Interval survival = scanner.intervalAfter(",", ",");
    if (!scanner.matches() || !scanner.rest().empty()) return std::nullopt;
    return parseMcellForm(fmt::format("r{},c0,m1,s{}..{},b{}..{},nm", range, survival.least, survival.most,
                                      birth.least, birth.most));
}

void checkReachable(const Counts& counts, const LargerThanLife& rule) {
    std::int32_t most = 0;
    for (const LargerThanLife::Span& span : rule.spans)
        most += std::max(0, span.weight) * (span.right - span.left + 1);
    most *= std::ranges::max(rule.stateWeights);
    if (!counts.intervals().empty() && counts.intervals().back().most > most)
        throw Error("this neighbourhood counts to {}, not to {}", most, counts.intervals().back().most);
}

// "R3,C2,S0,7-12,B8,20-27,N2", in which a cell does not count itself.
std::optional<Rule> parseHrotForm(std::string_view text) {
    RuleScanner scanner(text);
    const int range = scanner.numberAfter("r");
    const int states = scanner.numberAfter(",c");
    Counts survival = scanner.listAfter(",s");
    Counts birth = scanner.listAfter(",b");
    const bool hasNeighbourhood = scanner.skip(",n");
    if (!scanner.matches() || (!hasNeighbourhood && !scanner.rest().empty())) return std::nullopt;
    const std::string_view neighbourhood = hasNeighbourhood ? scanner.rest() : "m";
    LargerThanLife sums = parseWideNeighbourhood(neighbourhood, {range, statesFor(states), false});
    checkReachable(survival, sums);
    checkReachable(birth, sums);
    std::string name =
        fmt::format("R{},C{},S{},B{}", range, states > 2 ? states : 0, listOf(survival), listOf(birth));
    if (neighbourhood != "m") name += fmt::format(",N{}", inCapitals(neighbourhood));
    return wideRule(std::move(name), std::move(sums), std::move(birth), std::move(survival));
}

}  // namespace

std::optional<Rule> parseWideNotation(std::string_view text) {
    if (!text.starts_with('r')) return parseEvansForm(text);
    return text.find("..") != std::string_view::npos ? parseMcellForm(text) : parseHrotForm(text);
}

}  // namespace fragmill::life
