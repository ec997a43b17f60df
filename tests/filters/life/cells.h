#pragma once

#include "filters/life/universe.h"
#include "tests/reference/life.h"

namespace fragmill::test {

inline reference::Cells cellsOf(const life::CellGrid& grid, life::Position corner = {}) {
    reference::Cells cells;
    for (int y = 0; y < grid.size().height; ++y) {
        for (int x = 0; x < grid.size().width; ++x) {
            if ((grid.row(y)[static_cast<std::size_t>(x / 64)] >> x % 64 & 1) != 0)
                cells.emplace(corner.x + x, corner.y + y);
        }
    }
    return cells;
}

// On Golly's plane.
inline reference::Cells cellsOf(const life::Universe& universe) {
    return cellsOf(universe.cells, universe.corner);
}

inline life::Universe universeOf(std::string_view text, const life::BoardRequest& request = {}) {
    return placePattern(life::parsePattern(asBytes(text), "p.rle",
                                           request.spec ? std::optional(request.spec->rule) : std::nullopt),
                        request);
}

}  // namespace fragmill::test
