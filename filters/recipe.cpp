#include "filters/recipe.h"

#include "core/image/convert.h"
#include "core/pipeline/chain.h"
#include "core/support/error.h"
#include "filters/builtin/catalogue.h"

namespace fragmill {

int takeRepeat(StepText& step) {
    const Parameter repeat{.name = "repeat",
                           .type = {ValueType::Kind::Int},
                           .defaultText = "1",
                           .range = {{1, limits::kRepeat}}};
    const auto others =
        std::stable_partition(step.assignments.begin(), step.assignments.end(),
                              [&](const Assignment& assignment) { return assignment.name != repeat.name; });
    const Arguments arguments = about(step.name, [&] {
        return Arguments({repeat}, {others, step.assignments.end()});
    });
    step.assignments.erase(others, step.assignments.end());
    return arguments.integer(repeat.name);
}

void Recipe::add(std::string_view text) {
    StepText step = StepText::parse(text);
    const int repeat = takeRepeat(step);
    const BuiltInFilter& filter = builtInFilter(step.name);
    add(step.name,
        about(step.name,
              [&] { return filter.makeStep(Arguments(filter.declaration.parameters, step.assignments)); }),
        repeat);
}

void Recipe::add(std::string name, std::unique_ptr<Step> step, int repeat) {
    steps_.push_back({std::move(name), std::move(step), repeat});
}

std::vector<Path> Recipe::files() const {
    std::vector<Path> files;
    for (const Entry& entry : steps_) {
        for (Path& file : entry.step->files()) files.push_back(std::move(file));
    }
    return files;
}

Image Recipe::apply(Executor* executor, Image image, Frame& frame) const {
    if (options_.depth) image = atDepth(*options_.depth, std::move(image));
    ChainBuilder builder(image.size(), frame, options_.maxPixels);
    for (const Entry& entry : steps_) {
        for (int i = 0; i < entry.repeat; ++i) about(entry.name, [&] { entry.step->plan(builder); });
    }
    const Chain chain = builder.finish();
    return chain.empty() ? std::move(image) : runChain(*executor, chain, std::move(image));
}

Image Recipe::apply(Executor* executor, Image image) const {
    Frame only;
    return apply(executor, std::move(image), only);
}

}  // namespace fragmill
