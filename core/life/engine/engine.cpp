#include "core/life/engine/engine.h"

#include <array>
#include <utility>

#include <fmt/core.h>

#include "core/life/cells/combine.h"
#include "core/life/engine/byte_engine.h"
#include "core/life/engine/cpu_bit_engine.h"
#include "core/life/engine/hash_engine.h"
#include "core/life/engine/tile_engine.h"

namespace fragmill::life {

QuadTree Engine::advanceRecordingBirths(std::int64_t generations) {
    QuadTree before = cells();
    QuadTree births(before.store());
    for (std::int64_t i = 0; i < generations; ++i) {
        advance(1);
        const QuadTree now = cells();
        births = united(births, without(now, std::exchange(before, now)));
        births.store()->collectIfFull();
    }
    return births;
}

std::string_view toString(EngineKind kind) {
    return nameIn(kEngineNames, kind);
}

std::optional<std::string> whyUnsupported(EngineKind kind, const Automaton& automaton) {
    // The shader visits every neighbour of every cell.
    constexpr int kWidestShaderRange = 50;
    constexpr std::size_t kMostShaderSpans = 256;
    const LargerThanLife* wide = automaton.rule().largerThanLife.get();
    if (kind == EngineKind::Hash && wide != nullptr) return "it does not run Larger than Life";
    if (kind == EngineKind::Tile && !automaton.hasBitLogic()) return "it runs two states and range 1";
    if (kind == EngineKind::Tile && automaton.fillsEmptySpace()) return "it needs empty space to stay empty";
    if (kind == EngineKind::Shader && automaton.rule().range() > kWidestShaderRange) {
        return fmt::format("it runs ranges up to {}", kWidestShaderRange);
    }
    if (kind == EngineKind::Shader && wide != nullptr && wide->spans.size() > kMostShaderSpans)
        return "the neighbourhood is too intricate for it";
    return std::nullopt;
}

bool packsIntoBits(const Automaton& automaton) {
    const Topology& topology = automaton.topology();
    return automaton.hasBitLogic() && !automaton.alternates() && topology.isPlain() &&
           (topology.isFinite() || topology.isInfinite());
}

std::unique_ptr<Engine> makeEngine(EngineKind kind, const State& start,
                                   const std::shared_ptr<Device>& device) {
    if (kind == EngineKind::Hash) return std::make_unique<HashEngine>(start);
    if (kind == EngineKind::Tile) return makeTileEngine(start);
    if (kind == EngineKind::Array)
        return suitsCpuBitEngine(start.automaton) ? makeCpuBitEngine(start)
                                                  : makeByteEngine(start, cpuByteStepFor(start.automaton));
    if (packsIntoBits(start.automaton)) return makeGpuBitEngine(start, device);
    return makeByteEngine(start, gpuByteStepFor(start.automaton, device));
}

}  // namespace fragmill::life
