#pragma once

#include <numbers>

#include "core/image/image_stream.h"
#include "core/life/cells/quad_tree.h"
#include "core/life/picture/viewport.h"

// Draws the cells of a hexagonal rule as hexagons. Such a rule is stored on squares that lean, each row being
// half a cell to the left of the one above. Painters see staggered rows instead, so that a picture is a
// rectangle of them.
namespace fragmill::life {

// The distance between two rows of hexagons that are one wide.
inline constexpr double kHexagonPitch = std::numbers::sqrt3 / 2;

// Moves each row left by half of its y, rounded down. An odd row is then drawn half a cell further left.
// Throws if there are too many cells to move one by one.
QuadTree staggered(const QuadTree& cells);
// The smallest box that holds a box's cells, once they are staggered.
Box staggered(const Box& box);

// Each pixel of `cells` becomes a hexagon with smooth edges. If `grid` gives a colour, the edges are lines of
// it.
ImageStream asHexagons(Image cells, const Viewport& view, std::optional<Color> grid);

}  // namespace fragmill::life
