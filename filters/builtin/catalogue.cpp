#include "filters/builtin/catalogue.h"

#include "core/support/error.h"
#include "core/support/suggest.h"
#include "filters/builtin/planned_steps.h"
#include "filters/kernel/declared_kernel.h"
#include "filters/kernel/shader_files.h"
#include "filters/life/life_step.h"

namespace fragmill {
namespace {

struct Planner {
    std::string_view name;
    std::unique_ptr<Step> (*makeStep)(const Arguments&);
};

constexpr std::array kPlanners{
    Planner{"blur", makeBlurStep},     Planner{"convolve", makeConvolveStep},
    Planner{"crop", makeCropStep},     Planner{"explode", makeExplodeStep},
    Planner{"life", makeLifeStep},     Planner{"pixelate", makePixelateStep},
    Planner{"resize", makeResizeStep},
};

std::vector<BuiltInFilter> readCatalogue() {
    std::vector<BuiltInFilter> filters;
    for (const EmbeddedFile& file : shaderFiles()) {
        const Path path = file.name;
        if (!path.has_parent_path()) {
            filters.push_back({path.stem(), file.content, parseDeclaration(file.content, file.name)});
        }
    }
    return filters;
}

}  // namespace

std::unique_ptr<Step> BuiltInFilter::makeStep(const Arguments& arguments) const {
    if (const Planner* planner = findNamed(kPlanners, name)) return planner->makeStep(arguments);
    return stepThat(
        [kernel = declaredKernel(name, source, declaration, declaredInputs(declaration, arguments))](
            ChainBuilder& chain) { chain.add(kernel); },
        {.keepsRange = declaration.keepsRange});
}

const std::vector<BuiltInFilter>& builtInFilters() {
    static const std::vector<BuiltInFilter> filters = readCatalogue();
    return filters;
}

const BuiltInFilter& builtInFilter(std::string_view name) {
    if (const BuiltInFilter* filter = findNamed(builtInFilters(), name)) return *filter;
    throw SetupError("{}", unknownName("filter", name, namesOf(builtInFilters())));
}

}  // namespace fragmill
