#pragma once

#include <functional>

#include "core/support/files.h"
#include "filters/life/plane.h"
#include "filters/life/universe.h"

namespace fragmill::life {

struct Seed {
    Universe universe;
    std::optional<Surface> picture;  // the image that it came from, if that covers the board exactly
};

// A pattern or an image, by content. `device` is called only once the file has been read.
Seed loadSeed(const Path& path, const BoardRequest& request, Style style, std::int64_t maxPixels,
              const std::function<Executor&()>& device);

Seed randomSeed(double density, std::uint64_t seed, const BoardRequest& request);

}  // namespace fragmill::life
