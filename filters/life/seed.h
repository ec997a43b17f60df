#pragma once

#include <functional>

#include "core/pipeline/device.h"
#include "core/support/files.h"
#include "filters/life/plane.h"
#include "filters/life/universe.h"

namespace fragmill::life {

struct Seed {
    Universe universe;
    std::shared_ptr<const Surface> picture;  // the image that it came from, if that covers the board exactly
};

// A pattern or an image, by content.
Seed loadSeed(const Path& path, const BoardRequest& request, Style style, std::int64_t maxPixels,
              Device& device);

Seed randomSeed(double density, std::uint64_t seed, const BoardRequest& request);

}  // namespace fragmill::life
