#include "core/support/error.h"
#include "filters/builtin/catalogue.h"
#include "filters/builtin/planned_steps.h"
#include "filters/builtin/processor_paths.h"
#include "filters/processor/grayscale.h"

// Ordinary filters, but for one thing that a declaration cannot say.
namespace fragmill {

std::unique_ptr<Step> makeFlattenStep(const Arguments& arguments) {
    Kernel kernel = builtInFilter("flatten").kernel("flattenOnto", arguments);
    kernel.alpha = AlphaEffect::MakesOpaque;
    return stepOf(std::move(kernel), kKeepsRange);
}

std::unique_ptr<Step> makeEmbossStep(const Arguments& arguments) {
    return stepOf(builtInFilter("emboss").kernel("emboss", arguments), {.grey = Step::Grey::Made});
}

std::unique_ptr<Step> makeGrayscaleStep(const Arguments& arguments) {
    const Kernel kernel = builtInFilter("grayscale").kernel("grayscale", arguments);
    if (arguments.number("amount") < 1) return stepOf(kernel, kKeepsRange);
    const auto plan = [kernel](ChainBuilder& chain) {
        Kernel planned = kernel;
        planned.processorPath = eightBitPath(chain, ProcessorPath::Matches::Llvmpipe, grayscaleAsLlvmpipe);
        chain.add(std::move(planned));
    };
    return stepThat(plan, {.keepsRange = true, .grey = Step::Grey::Made});
}

std::unique_ptr<Step> makeThresholdStep(const Arguments& arguments) {
    return stepOf(builtInFilter("threshold").kernel("threshold", arguments), {.grey = Step::Grey::Made});
}

std::unique_ptr<Step> makeLevelsStep(const Arguments& arguments) {
    if (arguments.number("black") >= arguments.number("white")) throw SetupError("black must be below white");
    return stepOf(builtInFilter("levels").kernel("stretchLevels", arguments));
}

}  // namespace fragmill
