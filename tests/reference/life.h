#pragma once

#include <functional>
#include <map>
#include <set>

#include "core/image/image.h"

// Life a cell at a time.
namespace fragmill::reference {

using Cell = std::pair<int, int>;
using Cells = std::set<Cell>;

// The cells that are not dead.
using States = std::map<Cell, int>;
// The state at an offset from the cell in question.
using Around = std::function<int(int dx, int dy)>;

// Any rule, for the cells in `area`. `standIn` says which cell is seen in the place of one outside it.
States nextStates(const States& states, Rect area, const std::function<int(const Around&)>& rule,
                  const std::function<Cell(Cell)>& standIn = std::identity{});

struct LifeWorld {
    std::string birth = "3";  // neighbour counts, as digits
    std::string survival = "23";
    std::optional<Size> board;  // none for the infinite plane
    bool wraps = false;
};

Cells nextGeneration(const Cells& cells, const LifeWorld& world);

// The life filter. The world's board is the image's size.
Image lifeMono(const Image& image, const LifeWorld& world, int steps);
Image lifeHistory(const Image& image, const LifeWorld& world, int steps);

}  // namespace fragmill::reference
