#include <cmath>
#include <functional>
#include <numbers>

#include "core/image/moves.h"
#include "core/kernel/shader_files.h"
#include "core/support/picture_transform.h"
#include "filters/builtin/planned_steps.h"
#include "filters/builtin/processor_paths.h"
#include "filters/processor/rotation.h"

namespace fragmill {
namespace {

void addReorientation(ChainBuilder& chain, const std::string& step, Reorientation how) {
    const Size input = chain.size();
    chain.noteTransform(PictureTransform::reorienting(input, how));
    chain.add({.step = step,
               .function = "reorient",
               .source = shaderFile("flip.glsl"),
               .reads = Reads::Anywhere,
               .alpha = AlphaEffect::KeepsOpaque,
               .inputs = fixedInputs(
                   {.arguments = {KernelArgument::flag(how.transposes),
                                  KernelArgument::pair(how.mirrorsX ? -1 : 1, how.mirrorsY ? -1 : 1),
                                  KernelArgument::pair(how.mirrorsX ? input.width - 1 : 0,
                                                       how.mirrorsY ? input.height - 1 : 0)}}),
               .outputSize = how.outputSize(input),
               .footprint = [=](Rect tile) { return how.footprint(tile, input); },
               .processorPath = movingPath(
                   chain, [how](ImageStream picture) { return reoriented(std::move(picture), how); })});
}

void addRotation(ChainBuilder& chain, double degrees, bool expands, const Color& color) {
    const double cosine = std::cos(degrees * std::numbers::pi / 180);
    const double sine = std::sin(degrees * std::numbers::pi / 180);
    const Size input = chain.size();
    const auto extent = [](double along, double across) {
        return static_cast<int>(std::ceil(std::abs(along) + std::abs(across) - 1e-6));
    };
    const Size size = expands ? Size{extent(input.width * cosine, input.height * sine),
                                     extent(input.height * cosine, input.width * sine)}
                              : input;
    chain.checkSize(size.width, size.height);

    const Rotation rotation{
        .input = input, .output = size, .cosine = cosine, .sine = sine, .background = color};
    chain.noteTransform(PictureTransform::rotating(input, size, degrees));
    chain.add({.step = "rotate",
               .function = "rotate",
               .source = shaderFile("rotate.glsl"),
               .reads = Reads::Anywhere,
               .alpha = color[3] == 1 ? AlphaEffect::MakesOpaque : AlphaEffect::Any,
               .inputs = fixedInputs({.arguments = {KernelArgument::vector({cosine, sine}),
                                                    KernelArgument::pair(input.width, input.height),
                                                    KernelArgument::color(color)}}),
               .outputSize = size,
               .footprint = std::bind_front(&Rotation::footprint, rotation),
               .processorPath =
                   eightBitPath(chain, ProcessorPath::Matches::Llvmpipe, [rotation](ImageStream picture) {
                       return rotatedAsLlvmpipe(std::move(picture), rotation);
                   })});
}

}  // namespace

std::unique_ptr<Step> makeFlipStep(const Arguments& arguments) {
    constexpr auto kDirections =
        enumNames<Reorientation>({{"horizontal", {.mirrorsX = true}}, {"vertical", {.mirrorsY = true}}});
    const auto plan = [how = arguments.choice("direction", kDirections)](ChainBuilder& chain) {
        addReorientation(chain, "flip", how);
    };
    return stepThat(plan, kKeepsColors);
}

std::unique_ptr<Step> makeRotateStep(const Arguments& arguments) {
    const double degrees = std::fmod(std::fmod(arguments.number("degrees"), 360) + 360, 360);
    const auto plan = [degrees, expands = arguments.flag("expand"),
                       color = arguments.color("color")](ChainBuilder& chain) {
        const bool mayTranspose = expands || chain.size().width == chain.size().height;
        if (degrees == 0) return;
        if (degrees == 180) return addReorientation(chain, "rotate", {.mirrorsX = true, .mirrorsY = true});
        if (degrees == 90 && mayTranspose)
            return addReorientation(chain, "rotate", {.transposes = true, .mirrorsY = true});
        if (degrees == 270 && mayTranspose)
            return addReorientation(chain, "rotate", {.transposes = true, .mirrorsX = true});
        addRotation(chain, degrees, expands, color);
    };
    return stepThat(plan, kKeepsRange);
}

}  // namespace fragmill
