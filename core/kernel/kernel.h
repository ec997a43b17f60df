#pragma once

#include <functional>

#include "core/glsl/value_type.h"
#include "core/pipeline/stage.h"
#include "core/support/color.h"

// A kernel is a GLSL function that gives the colour of one pixel. Most filters are one, or plan one.
namespace fragmill {

// What a filter's function is given. The less it reads, the more it can be fused and tiled.
enum class Reads { Pixel, Neighbours, Anywhere };

// A value for a parameter of the kernel's function. It arrives through a uniform, so a change of value needs
// no new program.
struct KernelArgument {
    ValueType type;
    std::vector<double> values;

    static KernelArgument number(double value) { return {{ValueType::Kind::Float}, {value}}; }
    static KernelArgument flag(bool value) { return {{ValueType::Kind::Bool}, {value ? 1.0 : 0.0}}; }
    static KernelArgument integer(int value) {
        return {{ValueType::Kind::Int}, {static_cast<double>(value)}};
    }
    static KernelArgument vector(std::vector<double> values) {
        const auto length = static_cast<int>(values.size());
        return {{ValueType::Kind::Float, length}, std::move(values)};
    }
    static KernelArgument color(const Color& value) { return vector({value.begin(), value.end()}); }
    static KernelArgument pair(int x, int y) {
        return {{ValueType::Kind::Int, 2}, {static_cast<double>(x), static_cast<double>(y)}};
    }
};

// What one call needs beyond its input.
struct KernelInputs {
    std::vector<KernelArgument> arguments;
    std::vector<TextureInput> textures;
    std::vector<Uniform> uniforms;  // that the source declares itself
};

// What a kernel promises about alpha, so that a picture can be known to be opaque before it is drawn.
enum class AlphaEffect {
    PassesThrough,  // the function returns a vec3
    KeepsOpaque,    // it averages or moves alpha
    MakesOpaque,
    Any,
};

// What happens to the colour that a kernel returns.
enum class KernelOutput {
    Stored,          // clamped, and rounded to the working depth
    UnclampedColor,  // only alpha is clamped
    Unclamped,       // nothing is, but only at float depth, where users' shaders may keep values beyond 0..1
};

// Which neighbours a kernel may share a pass with.
enum class Fusion {
    Any,
    LaterOnly,  // it fetches from the pass's input, so it must come first
    None,
};

// Each use of a kernel in a pass gets its own copy of the names that start with this, in its source and its
// function. That keeps users' files from clashing with each other and with the built-in filters.
inline constexpr std::string_view kPrivatePrefix = "fragmillPrivate";

// One call of a GLSL function for each pixel, written against shaders/kernel/. Kernels know nothing of
// layouts, tiles or depths, and neighbouring ones share a pass.
struct Kernel {
    std::string step;  // its name in messages
    std::string function;
    std::string_view source;  // must outlive the kernel
    Reads reads = Reads::Pixel;
    AlphaEffect alpha = AlphaEffect::PassesThrough;
    std::function<KernelInputs(DrawContext&, Rect tile)> inputs;
    // The source reads it with fetchSide(), from shaders/kernel/side.glsl. A pass has at most one.
    std::optional<SideInput> side;

    // These two are for Reads::Anywhere. The footprint is as Stage::footprint(); without one the kernel
    // cannot be tiled.
    std::optional<Size> outputSize;
    std::function<Rect(Rect tile)> footprint;

    // These two are as in Stage, and count only if the kernel has a pass to itself.
    std::optional<ProcessorPath> processorPath;
    std::optional<Rect> changedArea;

    KernelOutput output = KernelOutput::Stored;
    Fusion fusion = Fusion::Any;
    // llvmpipe has one loop budget for a whole fragment, so a pass has at most one kernel that may loop long.
    bool mayLoopLong = false;
    ProgramSource::Cost cost = ProgramSource::Cost::Modest;
};

// Makes a Kernel::inputs for arguments that are the same in every tile.
inline auto fixedInputs(KernelInputs inputs) {
    return [inputs = std::move(inputs)](DrawContext&, Rect) { return inputs; };
}

// Uploads rows of floats, four to a texel, as a texture for a kernel to look up.
inline TextureInput uploadTable(Executor& executor, std::string name, Size texels,
                                const std::vector<float>& values) {
    const std::ptrdiff_t stride = texels.width * std::ptrdiff_t{4 * sizeof(float)};
    return {std::move(name),
            executor.uploadTexture(texels, TextureFormat::Rgba32Float, values.data(), stride),
            {}};
}

}  // namespace fragmill
