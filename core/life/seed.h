#pragma once

#include "core/image/image.h"
#include "core/life/picture/draw_options.h"
#include "core/life/place_pattern.h"

// The start of a run: a pattern file, an image or a random soup, on its board.
namespace fragmill::life {

struct Seed {
    State state;
    std::optional<Box> extent;             // as PlacedPattern has it
    std::shared_ptr<const Image> picture;  // the image that it came from, if that covers the board exactly
};

struct SeedOptions {
    BoardRequest board;
    ReadOptions reading;
    Style style = Style::Mono;  // it says which pixels of an image are alive
};

// Reads a pattern or an image, which are told apart by their content. If no file has that name, it may be an
// apgcode, or lead into a zip archive.
Seed loadSeed(const Path& path, SeedOptions options);

// A soup that fills the board, in which each cell is alive with the probability `density`.
Seed randomSeed(double density, std::uint64_t seed, const SeedOptions& options);

}  // namespace fragmill::life
