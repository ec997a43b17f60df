#include "filters/life/life_step.h"

#include "core/support/error.h"
#include "filters/life/painter.h"

namespace fragmill {
namespace {

struct LifeSettings {
    life::Rule rule;
    life::Edges edges;
    life::Style style;
    int steps;
};

class LifeStage final : public Stage {
public:
    LifeStage(LifeSettings settings, Size size) : settings_(settings), size_(size) {}

    [[nodiscard]] std::string name() const override { return "life"; }
    [[nodiscard]] Size outputSize() const override { return size_; }

    [[nodiscard]] Surface draw(Executor& executor, const Surface& input,
                               const SurfaceShape& /*wanted*/) const override {
        life::Board board(executor, life::packPicture(executor, input, settings_.style), settings_.rule,
                          settings_.edges);
        life::Painter painter(executor, board, Rect::of(size_), settings_.style, input);
        painter.advance(settings_.steps);
        return painter.picture();
    }

private:
    LifeSettings settings_;
    Size size_;
};

}  // namespace

std::unique_ptr<Step> makeLifeStep(const Arguments& arguments) {
    const life::RuleSpec spec = essential([&] { return life::parseRuleSpec(arguments.at("rule").text); });
    if (spec.bounds) throw SetupError("the picture is the board, so the rule takes no grid; use edges=");
    const LifeSettings settings{spec.rule, arguments.choice<life::Edges>("edges"),
                                arguments.choice<life::Style>("style"), arguments.integer("steps")};
    return stepThat(
        [settings](ChainBuilder& chain) { chain.add(std::make_unique<LifeStage>(settings, chain.size())); });
}

}  // namespace fragmill
