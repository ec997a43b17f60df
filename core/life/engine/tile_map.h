#pragma once

#include <array>
#include <optional>
#include <unordered_map>

#include "core/life/cells/bit_grid.h"
#include "core/life/cells/measure.h"

// The memory of the tile engine: the tiles that exist, and which of them are neighbours.
namespace fragmill::life {

// A square of the quadtree, in its last even and its last odd generation.
struct Tile {
    using Word = BitGrid::Word;
    static constexpr int kLevel = 6;
    static constexpr int kSide = 1 << kLevel;

    // Opposite sides differ in their lowest bit.
    enum Side : std::size_t { West, East, North, South };

    // The rows from `top` up to but not including `bottom`.
    struct Rows {
        int top = kSide;
        int bottom = 0;

        [[nodiscard]] bool empty() const { return top >= bottom; }
    };

    struct Generation {
        // The tile's rows, between copies of the row above it and the row below it.
        std::array<Word, kSide + 2> words{};
        Rows awake;  // those whose next generation must be computed
        Word awakeColumns = 0;
        std::optional<Measurement> measurement;

        // `y` is from -1 to kSide.
        [[nodiscard]] Word* row(int y) { return words.data() + y + 1; }
        [[nodiscard]] const Word* row(int y) const { return words.data() + y + 1; }
    };

    Position corner;
    std::array<Tile*, 4> neighbours{};  // by side; null where there is no tile
    // The part that lies on the board.
    Word columnsOnBoard = 0;
    Rows rowsOnBoard;
    bool isOnJoinedEdge = false;
    std::array<Generation, 2> generations;
};

// Makes tiles as they are asked for. A tile stays in its place in memory until a sweep removes it.
class TileMap {
public:
    // Making a tile throws if the tiles would take more than `maxBytes`.
    TileMap(const Box& board, bool hasJoinedEdges, std::int64_t maxBytes)
        : board_(board), hasJoinedEdges_(hasJoinedEdges), maxBytes_(maxBytes) {}

    // The tile that holds a cell.
    Tile& at(Position cell);
    Tile& beside(Tile& tile, Tile::Side side) {
        return tile.neighbours[side] != nullptr ? *tile.neighbours[side] : at(cornerBeside(tile, side));
    }
    [[nodiscard]] const std::vector<Tile*>& all() const { return all_; }

    // Removes the tiles that are empty and asleep, if enough tiles have been made since the last time.
    void sweep();

private:
    static Position cornerBeside(const Tile& tile, Tile::Side side);

    Box board_;
    bool hasJoinedEdges_;
    std::int64_t maxBytes_;
    std::unordered_map<Position, Tile, HashOfPosition> tiles_;  // by corner
    std::vector<Tile*> all_;
    std::size_t keptByLastSweep_ = 0;
};

}  // namespace fragmill::life
