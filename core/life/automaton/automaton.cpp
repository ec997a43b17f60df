#include "core/life/automaton/automaton.h"

#include "core/support/error.h"
#include "core/support/remedy.h"
#include "core/support/text.h"

namespace fragmill::life {
namespace {

// The rule for even and for odd generations, under a background that is lit for good or else flashes.
template <typename Logic>
std::array<std::shared_ptr<const Logic>, 2> phasesOf(const Logic& literal) {
    const auto between = [&](bool isLitBefore, bool isLitAfter) {
        return std::make_shared<const Logic>(againstBackground(literal, isLitBefore, isLitAfter));
    };
    if (const auto lit = between(true, true); !lit->fillsEmptySpace()) return {lit, lit};
    return {between(false, true), between(true, false)};
}

}  // namespace

Automaton::Automaton(Rule rule, const Topology& topology)
    : rule_(std::move(rule)),
      topology_(topology),
      trees_{rule_.tree, rule_.tree},
      sums_{rule_.largerThanLife, rule_.largerThanLife} {
    if (rule_.largerThanLife && !topology.isPlain())
        throw Error("Larger than Life runs on a plane, a tube or a torus without a shift");
    if (!topology.isFinite() && rule_.fillsEmptySpace()) keepBackgroundDead();
    if (rule_.states > 2 || rule_.largerThanLife) return;
    const BitLogic even = BitLogic::of(*trees_[0]);
    logic_ = std::make_shared<std::array<BitLogic, 2>>(
        std::array{even, alternates() ? BitLogic::of(*trees_[1]) : even});
}

void Automaton::keepBackgroundDead() {
    if (rule_.isBirthSurvival) {
        trees_ = phasesOf(*rule_.tree);
    } else if (rule_.largerThanLife && rule_.states == 2 && rule_.largerThanLife->stateWeights[0] == 0) {
        sums_ = phasesOf(*rule_.largerThanLife);
    } else {
        throw Error(Remedy::BoundBoard, "{} fills the infinite plane at once", rule_.name);
    }
}

RuleString RuleString::parse(std::string_view text) {
    RuleString automaton{std::string(trim(takeUntil(text, ':')))};
    if (const Topology topology = parseTopology(text); !topology.isInfinite()) automaton.topology = topology;
    return automaton;
}

}  // namespace fragmill::life
