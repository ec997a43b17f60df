#pragma once

#include "core/life/cells/dense_grids.h"
#include "core/life/engine/engine.h"

// The engines that keep a byte for each cell, and so run any rule on any topology.
namespace fragmill::life {

// Advances `board` by `count` generations from `generation`. The board's edges are joined as those of the
// step's automaton are.
using ByteStep = std::function<void(ByteGrid& board, std::int64_t generation, std::int64_t count)>;

ByteStep cpuByteStepFor(const Automaton& automaton);
// The step throws if the board is larger than the device's textures.
ByteStep gpuByteStepFor(const Automaton& automaton, const std::shared_ptr<Device>& device);

// Along an infinite axis, the engine gives `step` a board with room for as many generations as it asks for.
std::unique_ptr<Engine> makeByteEngine(const State& start, ByteStep step);

}  // namespace fragmill::life
