#pragma once

#include <array>
#include <unordered_map>

#include "core/life/cells/quad_tree.h"

// Turns cells, as a parser finds them, into a quadtree.
namespace fragmill::life {

// Collects cells in any order, before the number of their states is known.
class QuadTreeBuilder {
public:
    // `maxMemory` bounds the bytes that the collected cells take.
    explicit QuadTreeBuilder(std::int64_t maxMemory = INT64_MAX) : maxMemory_(maxMemory) {}

    // Adds `length` cells from `start` rightward. A cell must not be given two different states. Throws when
    // the cells pass the limits.
    void addRun(Position start, std::int64_t length, CellState state = 1) {
        const auto x = static_cast<std::uint64_t>(start.x - lastCorner_.x);
        const auto y = static_cast<std::uint64_t>(start.y - lastCorner_.y);
        const bool isInLastTile =
            last_ != nullptr && y < kTile && x < kTile && x + static_cast<std::uint64_t>(length) < kTile;
        if (state != 1 || !isInLastTile) return addAnyRun(start, length, state);
        last_->front()[y] |= ((std::uint64_t{1} << length) - 1) << x;
    }
    // Adds those of the 64 cells from `start` on whose bit is set, in state 1. The first cell is bit 0.
    void addBits(Position start, std::uint64_t bits);
    // The same for a whole square of 64 x 64 cells of the quadtree, which starts at `corner`.
    void addRows(Position corner, const std::array<std::uint64_t, 64>& rows);

    [[nodiscard]] CellState highestState() const { return highestState_; }
    // The store must have been made for more states than highestState().
    [[nodiscard]] QuadTree finish(const std::shared_ptr<NodeStore>& store) const;

private:
    static constexpr int kTileLevel = 6;
    static constexpr std::uint64_t kTile = 1 << kTileLevel;
    // 64 x 64 cells, with a plane for each bit of their states that is in use.
    using Tile = std::vector<std::array<std::uint64_t, kTile>>;
    void addAnyRun(Position start, std::int64_t length, CellState state);
    // The tile that holds a cell, which is made if need be. It becomes `last_`.
    Tile& tileAt(Position cell);
    static SquareId squareOf(NodeStore& store, const Tile& tile, int level, int left, int top);

    std::int64_t maxMemory_;
    std::unordered_map<Position, Tile, HashOfPosition> tiles_;  // by column and row, as the quadtree has them
    Tile* last_ = nullptr;
    Position lastCorner_;
    CellState highestState_ = 0;
};

}  // namespace fragmill::life
