#pragma once

#include <functional>

#include "core/pipeline/workspace.h"

// The links of which a chain is made, and what the tiler must know about each.
namespace fragmill {

// A picture that a stage reads beside the one before it in the chain, such as an overlay. Only the part
// that a tile needs is uploaded.
struct SideInput {
    std::shared_ptr<const Image> image;
    // The pixels that a piece of output depends on; they may reach past the image, or miss it.
    std::function<Rect(Rect output)> footprint;
};

struct StageInputs {
    Surface main;  // without a texture, in the first stage of a chain that has no input
    std::vector<Surface> sides;
};

// A second way to run a stage: on the processor, with the very pixels that the stage's shaders draw.
struct ProcessorPath {
    enum class Matches {
        AnyDevice,  // The stage only moves and compares whole samples.
        Llvmpipe,   // It computes, in llvmpipe's order. Other devices round in their own ways.
    };

    Matches matches = Matches::AnyDevice;
    // The result is made as it is read. No band of the picture may have been read before.
    std::function<ImageStream(ImageStream)> run;
};

// One link of a chain, planned for one input size: it draws a surface from the one before it.
class Stage {
public:
    virtual ~Stage() = default;

    [[nodiscard]] virtual std::string name() const = 0;
    [[nodiscard]] virtual Size outputSize() const = 0;

    // The input pixels that `output` depends on; they may reach past the picture. The result is empty for a
    // stage that needs all of its input and draws all of its output at once, and so cannot be tiled. Only
    // such a stage may use pass buffers.
    [[nodiscard]] virtual std::optional<Rect> footprint(Rect /*output*/) const { return std::nullopt; }
    [[nodiscard]] bool canBeTiled() const { return footprint({0, 0, 1, 1}).has_value(); }
    [[nodiscard]] virtual std::vector<SideInput> sideInputs() const { return {}; }

    // The layout in which the input costs least. The stage must still accept the others.
    [[nodiscard]] virtual Layout preferredInput(Depth depth) const { return fastestLayout(depth); }
    // True promises an opaque result, so that an encoder can start before it has seen all of it.
    [[nodiscard]] virtual bool drawsOpaque(bool /*inputIsOpaque*/) const { return false; }

    // A stage that has a path must allow tiling.
    [[nodiscard]] virtual std::optional<ProcessorPath> processorPath() const { return std::nullopt; }

    // A stage that reads only each pixel itself may promise to leave all outside this part as it is.
    [[nodiscard]] virtual std::optional<Rect> changedArea() const { return std::nullopt; }

    // Draws `wanted.region`. The layout is only a preference, and a stage that feeds a partner may keep more
    // depth.
    [[nodiscard]] virtual Surface draw(DrawContext& context, const StageInputs& inputs,
                                       const SurfaceShape& wanted) const = 0;
};

using Chain = std::vector<std::shared_ptr<const Stage>>;

}  // namespace fragmill
