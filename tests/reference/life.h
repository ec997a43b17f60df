#pragma once

#include <set>

#include "core/image/image.h"

// Life a cell at a time.
namespace fragmill::reference {

using Cell = std::pair<int, int>;
using Cells = std::set<Cell>;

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
