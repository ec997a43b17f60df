#pragma once

#include "core/life/cells/bit_grid.h"
#include "core/life/cells/quad_tree.h"

// Conversions between the quadtree and the plain arrays on which dense boards are computed.
namespace fragmill::life {

// A byte for each cell of a box, row by row.
struct ByteGrid {
    Box box;
    std::vector<CellState> states;

    // Every cell starts dead. Throws if the grid would be larger than the limit.
    explicit ByteGrid(const Box& area);
    // Holds the cells that lie in `area`.
    ByteGrid(const QuadTree& cells, const Box& area);

    // Copies the cells of a box that lies in both grids.
    void copy(const ByteGrid& source, const Box& part);

    [[nodiscard]] CellState& at(Position cell) { return states[indexOf(cell)]; }
    [[nodiscard]] const CellState& at(Position cell) const { return states[indexOf(cell)]; }
    [[nodiscard]] std::size_t indexOf(Position cell) const {
        return static_cast<std::size_t>((cell.y - box.corner.y) * box.width() + cell.x - box.corner.x);
    }
};

QuadTree cellsOf(const std::shared_ptr<NodeStore>& store, const ByteGrid& grid);
// `corner` is where the grid's first cell lies on the plane.
QuadTree cellsOf(const std::shared_ptr<NodeStore>& store, const BitGrid& grid, Position corner);

// The pattern must have two states and lie inside `area`, and checkBoardSize() must allow that area.
BitGrid bitsOf(const QuadTree& cells, const Box& area);

// Throws if a BitGrid of this size would be larger than the limit.
void checkBoardSize(std::int64_t width, std::int64_t height);

}  // namespace fragmill::life
