#include "core/life/engine/tile_map.h"

#include <algorithm>

#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/remedy.h"

namespace fragmill::life {
namespace {

constexpr std::array kTileSides{Tile::West, Tile::East, Tile::North, Tile::South};

bool isIdle(const Tile& tile) {
    return std::ranges::all_of(tile.generations, [](const Tile::Generation& generation) {
        return generation.awake.empty() &&
               std::ranges::all_of(generation.words, [](Tile::Word word) { return word == 0; });
    });
}

}  // namespace

Position TileMap::cornerBeside(const Tile& tile, Tile::Side side) {
    constexpr std::array<Position, 4> kSteps{
        {{-Tile::kSide, 0}, {Tile::kSide, 0}, {0, -Tile::kSide}, {0, Tile::kSide}}};
    return tile.corner + kSteps[side];
}

Tile& TileMap::at(Position cell) {
    // A quadtree's rows are counted from y = 1; see QuadTree::boxOfRoot().
    const Position corner{cell.x & -Tile::kSide, ((cell.y - 1) & -Tile::kSide) + 1};
    const auto [entry, isNew] = tiles_.try_emplace(corner);
    Tile& tile = entry->second;
    if (!isNew) return tile;
    if (std::ssize(tiles_) * std::int64_t{sizeof(Tile)} > maxBytes_) {
        throw Error(Remedy::UseAnyEngine, "the pattern's tiles do not fit in {} MiB of memory",
                    maxBytes_ / std::int64_t{limits::kMebibyte});
    }
    all_.push_back(&tile);
    tile.corner = corner;
    const Box whole = Box::square(corner, Tile::kSide);
    if (const Box part = whole.clippedTo(board_).moved(Position{} - corner); !part.empty()) {
        tile.columnsOnBoard = ~Tile::Word{0} >> (Tile::kSide - part.width()) << part.corner.x;
        tile.rowsOnBoard = {static_cast<int>(part.corner.y), static_cast<int>(part.end.y)};
        tile.isOnJoinedEdge = hasJoinedEdges_ && !board_.contains(whole.grown(1));
    }
    for (const Tile::Side side : kTileSides) {
        const auto neighbour = tiles_.find(cornerBeside(tile, side));
        if (neighbour == tiles_.end()) continue;
        tile.neighbours[side] = &neighbour->second;
        neighbour->second.neighbours[side ^ 1U] = &tile;
    }
    return tile;
}

void TileMap::sweep() {
    constexpr std::size_t kFewestWorthASweep = 16;
    if (all_.size() < keptByLastSweep_ + keptByLastSweep_ / 4 + kFewestWorthASweep) return;
    std::erase_if(all_, [&](Tile* tile) {
        if (!isIdle(*tile)) return false;
        for (const Tile::Side side : kTileSides) {
            if (tile->neighbours[side] != nullptr) tile->neighbours[side]->neighbours[side ^ 1U] = nullptr;
        }
        tiles_.erase(Position(tile->corner));
        return true;
    });
    keptByLastSweep_ = all_.size();
}

}  // namespace fragmill::life
