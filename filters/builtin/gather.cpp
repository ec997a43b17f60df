#include "filters/builtin/gather.h"

#include "core/image/moves.h"
#include "core/kernel/shader_files.h"
#include "filters/builtin/processor_paths.h"

namespace fragmill {
namespace {

struct Picks {
    AxisPicks across;
    AxisPicks down;

    [[nodiscard]] Rect footprint(Rect tile) const {
        const std::span xs = sliceOf(across, tile.x, tile.width);
        const std::span ys = sliceOf(down, tile.y, tile.height);
        return Rect::between(xs.front(), ys.front(), xs.back() + 1, ys.back() + 1);
    }

    [[nodiscard]] KernelInputs inputs(DrawContext& context, Rect tile) const {
        const std::span xs = sliceOf(across, tile.x, tile.width);
        const std::span ys = sliceOf(down, tile.y, tile.height);
        std::vector<float> table(4 * std::max(xs.size(), ys.size()));
        for (std::size_t i = 0; i < xs.size(); ++i) table[4 * i] = static_cast<float>(xs[i]);
        for (std::size_t i = 0; i < ys.size(); ++i) table[4 * i + 1] = static_cast<float>(ys[i]);
        return {{KernelArgument::pair(tile.x, tile.y)},
                {uploadTable(context.executor, "picks", {1, tile.size().longerSide()}, table)}};
    }
};

}  // namespace

void addGather(ChainBuilder& chain, const std::string& step, AxisPicks across, AxisPicks down) {
    const Size size{static_cast<int>(across.size()), static_cast<int>(down.size())};
    const auto picks = std::make_shared<const Picks>(Picks{std::move(across), std::move(down)});
    chain.add({.step = step,
               .function = "gather",
               .source = shaderFile("kernel/gather.glsl"),
               .reads = Reads::Anywhere,
               .alpha = AlphaEffect::KeepsOpaque,
               .inputs = std::bind_front(&Picks::inputs, picks),
               .outputSize = size,
               .footprint = std::bind_front(&Picks::footprint, picks),
               .processorPath = movingPath(chain, [picks](ImageStream picture) {
                   return picked(std::move(picture), picks->across, picks->down);
               })});
}

}  // namespace fragmill
