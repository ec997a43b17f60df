#include "filters/life/pattern_builder.h"

#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::life {

void PatternBuilder::extend(Position start, std::int64_t length) {
    if (runs_.empty()) anchor_ = least_ = end_ = start;
    least_ = {std::min(least_.x, start.x), std::min(least_.y, start.y)};
    end_ = {std::max(end_.x, start.x + length), std::max(end_.y, start.y + 1)};
    checkBoardSize(end_.x - least_.x, end_.y - least_.y);
}

void PatternBuilder::setRule(std::string_view text) {
    facts.spec = ruleOverride_ ? RuleSpec{*ruleOverride_, parseBounds(text)} : parseRuleSpec(text);
    hasRule_ = true;
}

Pattern PatternBuilder::finish() {
    const Position span = end_ - least_;
    const Position shift = anchor_ - least_;
    facts.cells = CellGrid({static_cast<int>(span.x), static_cast<int>(span.y)});
    for (const Run& run : runs_) {
        facts.cells.fill(static_cast<int>(run.x + shift.x), static_cast<int>(run.y + shift.y), run.length);
    }
    facts.offset = least_;
    facts.spec.rule = ruleOverride_.value_or(facts.spec.rule);
    return std::move(facts);
}

std::int64_t parseCoordinate(std::string_view text) {
    const auto value = parseInteger(text);
    if (!value || *value < -limits::kLifeCoordinate || *value > limits::kLifeCoordinate) {
        throw Error("'{}' is not a whole number within the limit of ±{}", trim(text).substr(0, 40),
                    limits::kLifeCoordinate);
    }
    return *value;
}

}  // namespace fragmill::life
