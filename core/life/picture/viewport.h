#pragma once

#include "core/life/picture/draw_options.h"

// The mapping from cells to pixels.
namespace fragmill::life {

// Which cells a picture shows, and how large. At most one of the two scales is above 1.
struct Viewport {
    Box cells;  // it may reach a little past the picture's right and bottom
    Size picture;
    int pixelsPerCell = 1;
    std::int64_t cellsPerPixel = 1;
    Box shown;  // cells outside this are left out

    // If so, the cells are in staggered rows, `pixelsPerCell` is a hexagon's width, and the picture shows the
    // middle of `cells`.
    bool hasHexagons = false;

    bool operator==(const Viewport&) const = default;

    // The view of `subject` at the scale or size that the options ask for. Throws if the picture would be too
    // large.
    static Viewport of(const Box& subject, const DrawOptions& drawing, const RunLimits& runLimits);
};

}  // namespace fragmill::life
