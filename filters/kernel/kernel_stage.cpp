#include "filters/kernel/kernel_stage.h"

#include "core/support/text.h"
#include "filters/kernel/kernel_source.h"
#include "filters/shader_files.h"

namespace fragmill {
namespace {

// Picture row y is texture row a * y + b.
Uniform rowMapping(std::string name, const SurfaceShape& shape) {
    if (shape.layout == Layout::BottomUp) {
        return Uniform::ofIntegers(std::move(name), {-1, shape.region.bottom() - 1});
    }
    return Uniform::ofIntegers(std::move(name), {1, -shape.region.y});
}

void bindLevels(const char* count, const char* step, Depth depth, Draw& draw) {
    const double levels = depth == Depth::Bits8 ? kFullScale<std::uint8_t> : kFullScale<std::uint16_t>;
    draw.uniforms.insert(draw.uniforms.end(), {{count, {levels}}, {step, {1 / levels}}});
}

}  // namespace

std::string KernelStage::name() const {
    std::vector<std::string> steps;
    steps.reserve(kernels_.size());
    for (const Kernel& kernel : kernels_) steps.push_back(kernel.step);
    return join(steps, " + ");
}

std::optional<Rect> KernelStage::footprint(Rect output) const {
    const Kernel& head = kernels_.front();
    if (head.reads == Reads::Pixel) return output;
    if (head.reads == Reads::Neighbours) return output.grown(1, 1);
    return head.footprint ? std::optional(head.footprint(output)) : std::nullopt;
}

Surface KernelStage::draw(Executor& executor, const Surface& input, const SurfaceShape& shape) const {
    Draw draw;
    draw.uniforms = {Uniform::ofIntegers("pictureSize", {shape.picture.width, shape.picture.height}),
                     Uniform::ofIntegers("targetOrigin", {shape.region.x, shape.region.y}),
                     rowMapping("targetRows", shape)};
    bindReader(input, draw);
    bindResultDepth(shape.depth, draw);

    std::vector<KernelInputs> inputs;
    bool staysOpaque = input.knownOpaque;
    for (const Kernel& kernel : kernels_) {
        const KernelInputs& own =
            inputs.emplace_back(kernel.inputs ? kernel.inputs(executor, shape.region) : KernelInputs{});
        for (std::size_t i = 0; i < own.arguments.size(); ++i) {
            draw.uniforms.push_back({argumentName(inputs.size() - 1, i), own.arguments[i].values});
        }
        draw.uniforms.insert(draw.uniforms.end(), own.uniforms.begin(), own.uniforms.end());
        draw.inputs.insert(draw.inputs.end(), own.textures.begin(), own.textures.end());
        staysOpaque = staysOpaque && kernel.alpha != AlphaEffect::Any;
    }
    draw.program = coveringProgram(name(), passSource(kernels_, inputs, input, shape));
    return {shape, executor.run({shape.textureSize(), shape.textureFormat(), {std::move(draw)}}),
            staysOpaque};
}

Surface drawKernel(Executor& executor, Kernel kernel, const Surface& input, const SurfaceShape& wanted) {
    return KernelStage({std::move(kernel)}, wanted.picture).draw(executor, input, wanted);
}

void bindResultDepth(Depth depth, Draw& draw) {
    bindLevels("levels", "levelStep", depth, draw);
}

void bindReader(const Surface& input, Draw& draw) {
    const Rect region = input.shape.region;
    draw.inputs.push_back({"source", input.texture, {}});
    draw.uniforms.push_back(
        Uniform::ofIntegers("sourceRegion", {region.x, region.y, region.right() - 1, region.bottom() - 1}));
    draw.uniforms.push_back(rowMapping("sourceRows", input.shape));
    bindLevels("sourceLevels", "sourceStep", input.shape.depth, draw);
}

Surface converted(Executor& executor, const Surface& surface, const SurfaceShape& shape,
                  AlphaConversion conversion) {
    if (surface.knownOpaque) conversion = AlphaConversion::None;
    if (surface.shape.layout == shape.layout && surface.shape.depth == shape.depth &&
        conversion == AlphaConversion::None) {
        return surface;
    }
    constexpr std::array kFunctions{"copy", "premultiply", "unpremultiply"};
    const char* function = kFunctions.at(static_cast<std::size_t>(conversion));
    return drawKernel(executor,
                      {.step = function,
                       .function = function,
                       .source = shaderFile("kernel/copy.glsl"),
                       .alpha = AlphaEffect::KeepsOpaque,
                       .output = KernelOutput::Unclamped},
                      surface, shape);
}

Surface composite(Executor& executor, Pass pass, Layout rows, const SurfaceShape& wanted) {
    const auto [red, green, blue, alpha] = pass.clear.value_or(Color{});
    const bool isOpaque = alpha == 1;
    // Blending is premultiplied, which needs spare bits where the result is faint. Few devices blend floats.
    const SurfaceShape shape = SurfaceShape::whole(
        wanted.picture, isOpaque && wanted.depth == Depth::Bits8 ? Depth::Bits8 : Depth::Bits16, rows);
    pass.size = shape.picture;
    pass.format = shape.textureFormat();
    pass.clear = Color{red * alpha, green * alpha, blue * alpha, alpha};
    const Surface blended{shape, executor.run(pass), isOpaque};
    return converted(executor, blended, SurfaceShape::whole(wanted.picture, wanted.depth, rows),
                     AlphaConversion::Unpremultiply);
}

}  // namespace fragmill
