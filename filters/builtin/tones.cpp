#include "core/support/error.h"
#include "filters/builtin/catalogue.h"
#include "filters/builtin/planned_steps.h"

// Ordinary filters, but for one thing that a declaration cannot say.
namespace fragmill {

std::unique_ptr<Step> makeFlattenStep(const Arguments& arguments) {
    Kernel kernel = builtInFilter("flatten").kernel("flattenOnto", arguments);
    kernel.alpha = AlphaEffect::MakesOpaque;
    return stepOf(std::move(kernel), kKeepsRange);
}

std::unique_ptr<Step> makeLevelsStep(const Arguments& arguments) {
    if (arguments.number("black") >= arguments.number("white")) throw SetupError("black must be below white");
    return stepOf(builtInFilter("levels").kernel("stretchLevels", arguments));
}

}  // namespace fragmill
