#pragma once

#include "core/batch/frame_writer.h"
#include "filters/life/pattern_writer.h"
#include "filters/life/simulation.h"

namespace fragmill::life {

// Runs the simulation, and writes the state at each of its frames.
void writePatterns(Simulation& simulation, const FrameTarget& target, PatternFormat format,
                   const Board::Progress& progress);

}  // namespace fragmill::life
