#include "filters/life/life_step.h"

#include "core/support/error.h"
#include "filters/life/painter.h"

namespace fragmill {

std::unique_ptr<Step> makeLifeStep(const Arguments& arguments) {
    const life::RuleSpec spec = essential([&] { return life::parseRuleSpec(arguments.at("rule").text); });
    if (spec.bounds) throw SetupError("the picture is the board, so the rule takes no grid; use edges=");
    const auto draw = [rule = spec.rule, edges = arguments.choice<life::Edges>("edges"),
                       style = arguments.choice<life::Style>("style"), steps = arguments.integer("steps")](
                          DrawContext& context, const Surface& input, const SurfaceShape&) {
        Executor& executor = context.executor;
        life::Board board(executor, life::packPicture(executor, input, style), rule, edges);
        life::Painter painter(executor, board, board.area(), style, input);
        painter.advance(steps);
        return painter.picture();
    };
    return stepThat([draw](ChainBuilder& chain) {
        chain.addWhole({.name = "life", .outputSize = chain.size(), .draw = draw});
    });
}

}  // namespace fragmill
