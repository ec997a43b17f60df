#pragma once

#include "core/life/cells/quad_tree.h"
#include "core/life/rule/rule.h"

// Splits a pattern into the groups of cells that are near each other.
namespace fragmill::life {

// Living cells, in reading order.
using CellList = std::vector<Position>;

// The pattern must have two states.
QuadTree cellsOf(const std::shared_ptr<NodeStore>& store, const CellList& cells);

// The offsets at which one cell is near another. They are the same from either cell.
class Reach {
public:
    // The columns from `left` to `right` inclusive. There may be none.
    struct Columns {
        std::int64_t left = 1;
        std::int64_t right = 0;
    };

    static Reach square(int range);
    // The cells that are neighbours under a two-state rule, with any gaps in a row filled.
    static Reach ofNeighbours(const Rule& rule);

    [[nodiscard]] int range() const { return static_cast<int>(rows_.size() / 2); }
    [[nodiscard]] Columns at(std::int64_t dy) const { return rows_[static_cast<std::size_t>(dy + range())]; }
    [[nodiscard]] bool contains(Position offset) const;

private:
    explicit Reach(int range) : rows_(2 * static_cast<std::size_t>(range) + 1) {}
    void add(Position offset);

    std::vector<Columns> rows_;
};

// Finds the connected parts of `land`, and gives the `cells` that lie in each. All of the cells must be land.
// Parts without cells are left out.
std::vector<CellList> islandsOf(const QuadTree& cells, const QuadTree& land, const Reach& reach);

}  // namespace fragmill::life
