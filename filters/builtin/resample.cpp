#include "filters/builtin/resample.h"

#include "filters/shader_files.h"

namespace fragmill {
namespace {

enum class Axis { Across, Down };

constexpr int kTapsPerTexel = 4;

template <typename Item>
std::span<const Item> sliceOf(const std::vector<Item>& items, Axis axis, Rect tile) {
    const bool across = axis == Axis::Across;
    return std::span(items).subspan(static_cast<std::size_t>(across ? tile.x : tile.y),
                                    static_cast<std::size_t>(across ? tile.width : tile.height));
}

int endOf(const Taps& taps) {
    return taps.first + static_cast<int>(taps.weights.size());
}

// Along a row the shader reads whole texels, so its taps start at a multiple of four.
int startOf(const Taps& taps, Axis axis) {
    return axis == Axis::Across ? taps.first - taps.first % kTapsPerTexel : taps.first;
}

KernelInputs weightInputs(Executor& executor, std::span<const Taps> outputs, Axis axis, int tileStart,
                          bool convertsAlpha) {
    int groups = 0;
    for (const Taps& taps : outputs)
        groups = std::max(groups, divideRoundingUp(endOf(taps) - startOf(taps, axis), kTapsPerTexel));
    const Size texels{groups + 1, static_cast<int>(outputs.size())};
    std::vector<float> table(static_cast<std::size_t>(texels.area()) * kTapsPerTexel);
    auto row = table.begin();
    for (const Taps& taps : outputs) {
        *row = static_cast<float>(startOf(taps, axis));
        std::copy(taps.weights.begin(), taps.weights.end(),
                  row + kTapsPerTexel + (taps.first - startOf(taps, axis)));
        row += std::ptrdiff_t{texels.width} * kTapsPerTexel;
    }
    return {{KernelArgument::integer(tileStart), KernelArgument::integer(groups),
             KernelArgument::flag(convertsAlpha)},
            {uploadTable(executor, "weights", texels, table)}};
}

// The first kernel of a step premultiplies, and the last one undoes that: both `convertAlpha`.
Kernel axisKernel(const std::string& step, AxisWeights axisWeights, Axis axis, Size input,
                  bool convertsAlpha) {
    const bool across = axis == Axis::Across;
    const auto length = static_cast<int>(axisWeights.size());
    const auto weights = std::make_shared<const AxisWeights>(std::move(axisWeights));
    return {.step = step,
            .function = across ? "resampleAcross" : "resampleDown",
            .source = shaderFile("kernel/resample.glsl"),
            .reads = Reads::Anywhere,
            .alpha = AlphaEffect::KeepsOpaque,
            .inputs =
                [=](Executor& executor, Rect tile) {
                    return weightInputs(executor, sliceOf(*weights, axis, tile), axis,
                                        across ? tile.x : tile.y, convertsAlpha);
                },
            .outputSize = across ? Size{length, input.height} : Size{input.width, length},
            .footprint =
                [=](Rect tile) {
                    const std::span<const Taps> outputs = sliceOf(*weights, axis, tile);
                    const int first = outputs.front().first;
                    const int end = endOf(outputs.back());
                    return across ? Rect::between(first, tile.y, end, tile.bottom())
                                  : Rect::between(tile.x, first, tile.right(), end);
                },
            .output = !across && convertsAlpha ? KernelOutput::Stored : KernelOutput::Unclamped};
}

KernelInputs pickInputs(Executor& executor, std::span<const int> across, std::span<const int> down,
                        Rect tile) {
    const std::size_t rows = std::max(across.size(), down.size());
    std::vector<float> table(4 * rows);
    for (std::size_t i = 0; i < across.size(); ++i) table[4 * i] = static_cast<float>(across[i]);
    for (std::size_t i = 0; i < down.size(); ++i) table[4 * i + 1] = static_cast<float>(down[i]);
    return {{KernelArgument::pair(tile.x, tile.y)},
            {uploadTable(executor, "picks", {1, static_cast<int>(rows)}, table)}};
}

}  // namespace

void addResampling(ChainBuilder& chain, const std::string& step, std::vector<Resampling> rounds) {
    for (Resampling& round : rounds) {
        chain.add(
            axisKernel(step, std::move(round.across), Axis::Across, chain.size(), &round == &rounds.front()));
        chain.add(
            axisKernel(step, std::move(round.down), Axis::Down, chain.size(), &round == &rounds.back()));
    }
}

void addGather(ChainBuilder& chain, const std::string& step, AxisPicks across, AxisPicks down) {
    const Size size{static_cast<int>(across.size()), static_cast<int>(down.size())};
    const auto columns = std::make_shared<const AxisPicks>(std::move(across));
    const auto rows = std::make_shared<const AxisPicks>(std::move(down));
    chain.add({.step = step,
               .function = "gather",
               .source = shaderFile("kernel/gather.glsl"),
               .reads = Reads::Anywhere,
               .alpha = AlphaEffect::KeepsOpaque,
               .inputs =
                   [=](Executor& executor, Rect tile) {
                       return pickInputs(executor, sliceOf(*columns, Axis::Across, tile),
                                         sliceOf(*rows, Axis::Down, tile), tile);
                   },
               .outputSize = size,
               .footprint =
                   [=](Rect tile) {
                       const auto xs = sliceOf(*columns, Axis::Across, tile);
                       const auto ys = sliceOf(*rows, Axis::Down, tile);
                       return Rect::between(xs.front(), ys.front(), xs.back() + 1, ys.back() + 1);
                   }});
}

}  // namespace fragmill
