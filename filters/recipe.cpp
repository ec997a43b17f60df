#include "filters/recipe.h"

#include "core/image/convert.h"
#include "core/image/format.h"
#include "core/pipeline/chain.h"
#include "core/support/error.h"
#include "core/support/log.h"
#include "filters/builtin/catalogue.h"
#include "filters/host/native_step.h"
#include "filters/host/shader_step.h"
#include "filters/scene/scene_step.h"

namespace fragmill {

namespace {

int takeRepeat(StepText& step) {
    const Parameter repeat{.type = {ValueType::Kind::Int}, .range = {{1, limits::kRepeat}}};
    const std::string text = step.take("repeat").value_or("1");
    return about(step.name + ": repeat",
                 [&] { return static_cast<int>(repeat.parse(text).numbers.front()); });
}

std::unique_ptr<Step> makeBuiltInStep(const StepText& step) {
    const BuiltInFilter& filter = builtInFilter(step.name);
    return about(step.name,
                 [&] { return filter.makeStep(Arguments(filter.declaration.parameters, step.assignments)); });
}

std::unique_ptr<Step> makeFileStep(StepText& step, const RecipeOptions& options, std::optional<Size> canvas) {
    if (hasImageExtension(step.name)) {
        throw SetupError("{}: this is an image, not a shader; filter it with 'fragmill apply'", step.name);
    }
    if (extensionOf(step.name) == "toml") {
        throw SetupError("{}: a scene is drawn by 'fragmill render', and takes no :name=value pairs",
                         step.name);
    }
    const ProgramRequest request = takeProgramRequest(step, options.defines);
    const auto declaration = request.dialect == nullptr ? nativeDeclaration(request.fragment) : std::nullopt;
    if (!declaration) return makeHostShaderStep(request, step.assignments, canvas, options.maxPixels);
    if (canvas) {
        throw SetupError("{}: a file with @reads filters an image; use it with 'fragmill apply'", step.name);
    }
    if (request.vertex) throw SetupError("{}: a file with @reads takes no vertex shader", step.name);
    return makeNativeStep(request.fragment, *declaration, step.assignments, options.defines);
}

}  // namespace

void Recipe::add(std::string_view text) {
    StepText step = StepText::parse(text);
    const int repeat = takeRepeat(step);
    add(step.name, step.namesAFile() ? makeFileStep(step, options_, std::nullopt) : makeBuiltInStep(step),
        repeat);
}

void Recipe::addSource(std::string_view text, std::optional<Size> size) {
    if (extensionOf(text) == "toml") {
        return add(nameOf(text), makeSceneStep(text, size, options_.defines, options_.maxPixels));
    }
    StepText step = StepText::parse(text);

    const int repeat = takeRepeat(step);
    add(step.name, makeFileStep(step, options_, size.value_or(kDefaultCanvas)), repeat);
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
    if (chain.empty()) return image;
    Image result = runChain(*executor, chain, std::move(image));
    if (frame.index == 0 && !files().empty() && isInvisible(result)) {
        log::warn("the result is wholly transparent; does the shader set alpha?");
    }
    return result;
}

Image Recipe::apply(Executor* executor, Image image) const {
    Frame only;
    return apply(executor, std::move(image), only);
}

}  // namespace fragmill
