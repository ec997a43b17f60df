#pragma once

#include <bit>

#include "core/life/cells/bit_grid.h"
#include "core/life/engine/engine_runner.h"
#include "core/life/file/pattern_writer.h"
#include "core/life/place_pattern.h"
#include "core/system/run_context.h"
#include "tests/reference/life.h"
#include "tests/support/images.h"

namespace fragmill::test {

inline reference::States cellStatesOf(const life::QuadTree& cells) {
    reference::States states;
    cells.forEachCell(life::Topology{}.box(), [&](life::Position cell, int state) {
        states[{cell.x, cell.y}] = state;
    });
    return states;
}

inline std::int64_t livingIn(const life::BitGrid& grid) {
    std::int64_t count = 0;
    for (int y = 0; y < grid.size().height; ++y) {
        for (const auto word : grid.row(y)) count += std::popcount(word);
    }
    return count;
}

// On Golly's plane.
inline reference::Cells cellsOf(const life::State& state) {
    reference::Cells cells;
    for (const auto& [cell, state] : cellStatesOf(state.cells)) cells.insert(cell);
    return cells;
}

inline life::State stateOf(std::string_view text, const life::BoardRequest& request = {},
                           const life::ReadOptions& options = {RunContext::silent()}) {
    return placePattern(life::parsePattern(asBytes(text), "p.rle", options), request, options.run).state;
}

inline life::State afterSteps(const life::State& start, std::int64_t steps,
                              std::optional<life::EngineKind> engine = {}) {
    return stateAfter(start, steps, {device(), engine});
}

inline std::string written(const life::State& state, life::PatternFormat format) {
    MemorySink sink;
    writePattern(state, format, sink, RunContext::silent());
    return std::string(asText(sink.bytes()));
}

}  // namespace fragmill::test
