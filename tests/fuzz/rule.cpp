#include "filters/life/rule.h"

#include "tests/fuzz/fuzz.h"

void fragmill::fuzz(ByteView input) {
    const life::RuleSpec spec = life::parseRuleSpec(asText(input));
    const life::RuleSpec again = life::parseRuleSpec(toString(spec));
    require(again.rule == spec.rule && again.bounds == spec.bounds);
}
