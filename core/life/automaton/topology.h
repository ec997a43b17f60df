#pragma once

#include <optional>
#include <vector>

#include "core/life/cells/quad_tree.h"
#include "core/support/enum_names.h"

// The surface on which cells live: the infinite plane, or one of Golly's bounded grids.
namespace fragmill::life {

// The size of a board, and how its edges are joined. The default is the infinite plane.
struct Topology {
    enum class Kind {
        Plane,                // dead cells lie around the board
        Torus,                // opposite edges meet; with an infinite side, this is a tube
        KleinTwistedRows,     // a Klein bottle whose top and bottom edges meet mirrored
        KleinTwistedColumns,  // a Klein bottle whose left and right edges meet mirrored
        CrossSurface,         // both pairs of edges meet mirrored
        Sphere,               // the top edge meets the left, and the bottom edge the right
    };

    Kind kind = Kind::Plane;
    std::int64_t width = 0;  // 0 is infinite
    std::int64_t height = 0;
    Position shift;  // x is along the top and bottom edges

    // A tube or a strip is neither infinite nor finite.
    [[nodiscard]] bool isInfinite() const { return width == 0 && height == 0; }
    [[nodiscard]] bool isFinite() const { return width > 0 && height > 0; }
    // Whether this is a plane, a tube or a torus without a shift.
    [[nodiscard]] bool isPlain() const {
        return (kind == Kind::Plane || kind == Kind::Torus) && shift == Position{};
    }

    // The board, centred as Golly centres it. Along an infinite axis it spans as much as `extent` does.
    [[nodiscard]] Box around(const Box& extent) const;
    // Every cell that the surface has.
    [[nodiscard]] Box box() const;

    // The cell of `board` that stands in for a cell outside it, or none on a plane. Unless the topology is
    // plain, `cell` must be a neighbour of the board.
    [[nodiscard]] std::optional<Position> cellFor(Position cell, const Box& board) const;
    // Sets `ghosts` to the places just outside `board` for which this cell of it stands in.
    void findGhostsOf(Position cell, const Box& board, std::vector<Position>& ghosts) const;

    // On a plain torus or tube, brings back the cells that are less than a side beyond the board.
    [[nodiscard]] QuadTree wrapped(const QuadTree& cells) const;

    bool operator==(const Topology&) const = default;
};

// The topologies that --edges names.
enum class Edges { Torus, Dead, Grow };
inline constexpr auto kEdgesNames =
    enumNames<Edges>({{"torus", Edges::Torus}, {"dead", Edges::Dead}, {"grow", Edges::Grow}});

// The topology as parseTopology() would give it. Throws if its sides do not suit its kind.
Topology checked(const Topology& topology);
// Reads what follows a rule's colon, such as "T30+5,20". Throws if that is not one of Golly's grids.
Topology parseTopology(std::string_view text);
// The text that follows a rule's name, with the colon. It is empty for the infinite plane.
std::string toString(const Topology& topology);

}  // namespace fragmill::life
