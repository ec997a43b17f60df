#pragma once

#include "core/life/engine/engine.h"

// An engine that keeps bits in tiles of 64 x 64 cells, and computes only the rows in which something is going
// on. Empty space, still lifes and blinkers cost nothing, as in Golly's QuickLife.
namespace fragmill::life {

// The automaton must have bit logic, and leave empty space empty. The engine throws if its tiles take more
// memory than the state's store may.
std::unique_ptr<Engine> makeTileEngine(const State& start);

// What the tile engine would make of a state.
struct TileForecast {
    double tiles = 0;       // that hold living cells
    double awakeTiles = 0;  // a generation's work in whole tiles, judged from a sample
    bool fits = false;      // whether those tiles have memory to spare
};

// Takes time by the pattern's distinct squares. The automaton must suit the engine.
TileForecast forecastTiles(const State& state);

}  // namespace fragmill::life
