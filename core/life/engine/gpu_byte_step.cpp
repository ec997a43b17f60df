#include <algorithm>
#include <array>

#include "core/kernel/shader_files.h"
#include "core/life/engine/byte_engine.h"
#include "core/support/error.h"
#include "core/support/remedy.h"
#include "core/support/text.h"

namespace fragmill::life {
namespace {

// A branch in each RGBA8 texel, lowest byte first.
TextureRef uploadTree(Executor& executor, const RuleTree& rule) {
    const int width = std::min(executor.textureLimit(), 4096);
    const Size size{width, divideRoundingUp(static_cast<int>(rule.branches.size()), width)};
    std::vector<std::uint32_t> texels = rule.branches;
    texels.resize(static_cast<std::size_t>(size.area()));
    return executor.uploadTexture(size, TextureFormat::Rgba8, texels.data(), std::ptrdiff_t{4} * width);
}

// A test of the variable `count`.
std::string conditionOf(const Counts& counts) {
    std::string condition = "false";
    for (const auto& [least, most] : counts.intervals())
        condition += fmt::format(" || (count >= {} && count <= {})", least, most);
    return condition;
}

std::string definitionsOf(const LargerThanLife& rule) {
    std::vector<std::string> spans;
    for (const auto& [dy, left, right, weight] : rule.spans)
        spans.push_back(fmt::format("ivec4({}, {}, {}, {})", dy, left, right, weight));
    // An array cannot be empty.
    spans.emplace_back("ivec4(0)");
    std::vector<std::string> weights;
    for (const int weight : rule.stateWeights) weights.push_back(std::to_string(weight));
    return fmt::format(
        "#define SPANS {}\n#define STATE_WEIGHTS {}\n#define IS_TRIANGULAR {}\n#define IS_BORN ({})\n#define "
        "SURVIVES ({})\n",
        join(spans, ", "), join(weights, ", "), rule.lattice == Lattice::Triangular, conditionOf(rule.birth),
        conditionOf(rule.survival));
}

Draw drawFor(Executor& executor, const Automaton& automaton, std::int64_t generation) {
    const Topology& topology = automaton.topology();
    using enum Topology::Kind;
    std::string defines = fmt::format(
        "const bool kIsJoined = {}, kTwistsRows = {}, kTwistsColumns = {}, kIsSphere = {};\n#define STATES "
        "{}\n",
        topology.kind != Plane, topology.kind == KleinTwistedRows || topology.kind == CrossSurface,
        topology.kind == KleinTwistedColumns || topology.kind == CrossSurface, topology.kind == Sphere,
        automaton.rule().states);
    Draw draw{.uniforms = {Uniform::ofIntegers(
                  "shift", {static_cast<int>(topology.shift.x), static_cast<int>(topology.shift.y)})}};
    if (automaton.rule().largerThanLife) {
        defines += definitionsOf(automaton.largerThanLifeAt(generation));
    } else {
        const RuleTree& rule = *automaton.treeAt(generation);
        defines += "#define FOR_EACH_PLACE(ask)";
        for (const Place place : rule.order) defines += fmt::format(" ask({});", static_cast<int>(place));
        defines += '\n';
        draw.uniforms.push_back(Uniform::ofIntegers("root", {static_cast<int>(rule.root)}));
        draw.inputs.push_back({"tree", uploadTree(executor, rule), {}});
    }
    draw.program = coveringProgram("life", defines.append(shaderFile("life/states.frag")));
    return draw;
}

void stepBytesOnGpu(const Automaton& automaton, const std::shared_ptr<Device>& device, ByteGrid& board,
                    std::int64_t generation, std::int64_t count) {
    const Device::Lock lock(*device);
    Executor& executor = lock.executor();
    if (board.box.longerSide() > executor.textureLimit()) {
        throw Error(Remedy::UseAnyEngine, "a board of {} is beyond this device's limit of {} a side",
                    sizeOf(board.box), executor.textureLimit());
    }
    const Size size = board.box.size();
    const std::array draws{drawFor(executor, automaton, 0), drawFor(executor, automaton, 1)};
    // The state is in red.
    std::vector<std::uint32_t> texels(board.states.begin(), board.states.end());
    TextureRef cells =
        executor.uploadTexture(size, TextureFormat::Rgba8, texels.data(), std::ptrdiff_t{4} * size.width);
    for (const std::int64_t end = generation + count; generation < end; ++generation) {
        Pass pass{.size = size, .draws = {draws[static_cast<std::size_t>(generation % 2)]}};
        pass.draws[0].inputs.push_back({"cells", cells, {}});
        if (automaton.rule().lattice == Lattice::Triangular) {
            const auto parity = static_cast<int>((board.box.corner.x + board.box.corner.y) & 1);
            pass.draws[0].uniforms.push_back(Uniform::ofIntegers("parity", {parity}));
        }
        cells = executor.run(pass);
    }
    Executor::download(cells, Rect::of(size), texels.data(), 4 * static_cast<std::size_t>(size.width));
    std::ranges::transform(texels, board.states.begin(),
                           [](std::uint32_t texel) { return static_cast<CellState>(texel); });
}

}  // namespace

ByteStep gpuByteStepFor(const Automaton& automaton, const std::shared_ptr<Device>& device) {
    return std::bind_front(stepBytesOnGpu, automaton, device);
}

}  // namespace fragmill::life
