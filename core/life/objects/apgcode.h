#pragma once

#include <span>

#include "core/life/cells/quad_tree.h"
#include "core/life/rule/rule.h"

// Catagolue's names for still lifes, oscillators and spaceships.
namespace fragmill::life {

// A turn or a reflection of the plane, as where it takes a step to the right and a step down.
struct Orientation {
    Position right;
    Position down;

    Position operator()(Position cell) const {
        return {cell.x * right.x + cell.y * down.x, cell.x * right.y + cell.y * down.y};
    }
    bool operator==(const Orientation&) const = default;
};

// Those orientations of squares and of hexagons that make no difference to a two-state rule.
std::vector<Orientation> symmetriesOf(const Rule& rule);

// The shortest code of any phase in any of the orientations, and of those the first in the alphabet.
std::string apgcodeOf(std::span<const QuadTree> phases, bool moves, std::span<const Orientation> symmetries);

// Such as "glider" for xq4_153. It is empty for an object without a well-known name.
std::string_view commonNameOf(std::string_view apgcode);

}  // namespace fragmill::life
