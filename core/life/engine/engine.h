#pragma once

#include "core/life/automaton/state.h"
#include "core/life/cells/measure.h"
#include "core/pipeline/device.h"
#include "core/support/enum_names.h"

// What all ways of running an automaton have in common, and how to make one of them.
namespace fragmill::life {

// One way to advance a state. All engines give the same cells.
class Engine {
public:
    virtual ~Engine() = default;

    virtual void advance(std::int64_t generations) = 0;
    // Advances, and gives every cell that was born on the way. The rule must have two states.
    virtual QuadTree advanceRecordingBirths(std::int64_t generations);
    // The present generation, in the store of the state that the engine started from.
    virtual QuadTree cells() = 0;
    virtual Measurement measure() { return measurementOf(cells()); }
};

// The engines that --engine names. The shader and array engines each keep bits or bytes, as the rule allows.
enum class EngineKind { Shader, Hash, Array, Tile };
inline constexpr auto kEngineNames = enumNames<EngineKind>({{"shader", EngineKind::Shader},
                                                            {"hash", EngineKind::Hash},
                                                            {"array", EngineKind::Array},
                                                            {"tile", EngineKind::Tile}});

std::string_view toString(EngineKind kind);

// Why an engine cannot run this automaton, or none if it can.
std::optional<std::string> whyUnsupported(EngineKind kind, const Automaton& automaton);

// Whether the shader engine keeps this automaton's cells as bits, 128 to a texel, and not as a texel each.
bool packsIntoBits(const Automaton& automaton);

// whyUnsupported() must give no reason. Only the shader engine starts the device.
std::unique_ptr<Engine> makeEngine(EngineKind kind, const State& start,
                                   const std::shared_ptr<Device>& device);

// packsIntoBits() must hold for the state's automaton.
std::unique_ptr<Engine> makeGpuBitEngine(const State& start, const std::shared_ptr<Device>& device);

}  // namespace fragmill::life
