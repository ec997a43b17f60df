#include "filters/processor/median.h"

#include "core/kernel/shader_files.h"
#include "core/support/error.h"
#include "filters/builtin/planned_steps.h"
#include "filters/builtin/processor_paths.h"
#include "filters/processor/sorting_network.h"

namespace fragmill {
namespace {

std::string sortingNetwork(int count) {
    std::string exchanges;
    forEachExchange(count, [&](int i, int j) { exchanges += fmt::format(" ORDER({}, {})", i, j); });
    return exchanges;
}

// The code for a wider window would take long to compile, for a rare step.
std::optional<ProcessorPath> medianPath(const ChainBuilder& chain, int size) {
    if (size != 3 && size != 5) return std::nullopt;
    return eightBitPath(chain, ProcessorPath::Matches::AnyDevice,
                        [size](ImageStream picture) { return medianFiltered(std::move(picture), size); });
}

std::string medianSource(int size) {
    std::string gathers;
    for (int i = 0; i < size * size; ++i)
        gathers += fmt::format(" GATHER({}, {}, {})", i, i % size - size / 2, i / size - size / 2);
    return fmt::format("#define SIZE {}\n#define GATHER_ALL{}\n#define SORT_ALL{}\n{}", size, gathers,
                       sortingNetwork(size * size), shaderFile("median.glsl"));
}

}  // namespace

std::unique_ptr<Step> makeMedianStep(const Arguments& arguments) {
    const int size = arguments.integer("size");
    if (size % 2 == 0) throw SetupError("size: a window has a middle only if its side is odd");
    const auto plan = [size, source = medianSource(size)](ChainBuilder& chain) {
        chain.add({.step = "median",
                   .function = "median",
                   .source = source,
                   .reads = size == 3 ? Reads::Neighbours : Reads::Anywhere,
                   .footprint = [size](Rect tile) { return tile.grown(size / 2, size / 2); },
                   .processorPath = medianPath(chain, size)});
    };
    return stepThat(plan, kKeepsColors);
}

}  // namespace fragmill
