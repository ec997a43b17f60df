#include "core/life/file/pattern_parser.h"

#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/remedy.h"
#include "core/support/text.h"

namespace fragmill::life {

void PatternParser::setRule(std::string_view text) {
    if (store_ || cells_.highestState() > 1) throw Error("the rule must come before the cells");
    const RuleString automaton = RuleString::parse(text);
    rule_ = findRule(automaton.rule);
    topology_ = automaton.topology;
}

const Rule& PatternParser::rule() {
    if (!rule_) rule_ = findRule(kConwaysRule);
    return *rule_;
}

Rule PatternParser::findRule(std::string_view own) const {
    const RuleSources sources{attachedRule_, options_.archivedRules, options_.ruleFolders};
    if (!options_.rule) return parseRule(own, options_.run, sources);
    // Of its own kind, so that the pattern's line is not blamed.
    try {
        return parseRule(*options_.rule, options_.run, sources);
    } catch (Error& error) {
        error.addAdvice(Remedy::MendChosenRule);
        throw SetupError(error.message());
    }
}

const std::shared_ptr<NodeStore>& PatternParser::store() {
    if (!store_) store_ = std::make_shared<NodeStore>(rule().states, options_.maxMemory, options_.run);
    return store_;
}

CellState PatternParser::checkedState(int state) {
    if (state < rule().states) return static_cast<CellState>(state);
    throw Error("a cell is in a higher state, {}, than {} has", state, rule().name);
}

Pattern PatternParser::finish() {
    QuadTree cells = finishCells();
    return {rule(), topology_, std::move(cells), placing_, declaredSize_, generation_};
}

std::int64_t parseCoordinate(std::string_view text) {
    const auto value = parseInteger(text);
    if (value && *value >= -limits::kLifeCoordinate && *value <= limits::kLifeCoordinate) return *value;
    throw Error("'{}' is not a whole number within the limit of ±{}", trim(text).substr(0, 40),
                limits::kLifeCoordinate);
}

std::int64_t parseGeneration(std::string_view text) {
    const auto value = parseInteger(text);
    if (value && *value >= 0 && *value <= limits::kLifeGeneration) return *value;
    throw Error("'{}' is not a generation from 0 to {}", trim(text).substr(0, 40), limits::kLifeGeneration);
}

}  // namespace fragmill::life
