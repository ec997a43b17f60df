#pragma once

#include "core/life/automaton/state.h"
#include "core/life/file/pattern.h"
#include "core/system/run_context.h"

// Chooses the board for a pattern, from what its file and the user say, and puts the pattern on it.
namespace fragmill::life {

// What the user asked for, which wins over what a file says.
struct BoardRequest {
    std::optional<Topology> topology;
    std::optional<Edges> edges;
    std::optional<Size> size;
    bool growsByDefault = false;  // even if there is a size
};

struct PlacedPattern {
    State state;
    // With growing edges, the size that was asked for, around the start. Pictures show this part.
    std::optional<Box> extent;
};

// Puts the pattern where Golly would. Cells outside the file's own board are dropped with a warning. Throws
// if the pattern does not fit a board that the user chose.
PlacedPattern placePattern(const Pattern& pattern, const BoardRequest& request, const RunContext& run);

}  // namespace fragmill::life
