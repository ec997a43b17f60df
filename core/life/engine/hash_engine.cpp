#include "core/life/engine/hash_engine.h"

#include <bit>

#include "core/life/cells/combine.h"
#include "core/life/cells/measure.h"
#include "core/life/cells/quad_tree_builder.h"

namespace fragmill::life {
namespace {

// The ring of cells around a board, as its joins fill it.
QuadTree ringAround(const QuadTree& cells, const Topology& topology) {
    const Box board = topology.around(boundsOf(cells).grown(2));
    QuadTreeBuilder ring;
    std::vector<Position> ghosts;
    const auto spread = [&](Position cell, CellState state) {
        topology.findGhostsOf(cell, board, ghosts);
        for (const Position ghost : ghosts) ring.addRun(ghost, 1, state);
    };
    const auto [corner, end] = board;
    for (const Box& edge : {Box{corner, {end.x, corner.y + 1}}, Box{{corner.x, end.y - 1}, end},
                            Box{corner, {corner.x + 1, end.y}}, Box{{end.x - 1, corner.y}, end}}) {
        cells.forEachCell(edge, spread);
    }
    return ring.finish(cells.store());
}

}  // namespace

void HashEngine::advance(std::int64_t generations) {
    while (generations > 0) {
        const std::int64_t room = roomToLeap();
        if (room >= generations) return leapFreely(generations);
        if (room == 0) {
            stepAtEdges();
            --generations;
        } else {
            // A power of two is a single leap.
            const auto count = static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(room)));
            leapFreely(count);
            generations -= count;
        }
    }
}

// The short leaps come first, while a growing pattern is smallest.
void HashEngine::leapFreely(std::int64_t generations) {
    while (generations > 0) {
        const bool mustEvenOut = now_.automaton.alternates() && now_.generation % 2 == 1;
        // An alternating automaton leaps only from even generations, so a single generation comes last.
        const std::int64_t rest =
            now_.automaton.alternates() && generations > 1 ? generations & ~std::int64_t{1} : generations;
        const int exponent = mustEvenOut ? 0 : std::countr_zero(static_cast<std::uint64_t>(rest));
        now_.cells = life_.leap(now_.cells, exponent, now_.generation);
        now_.generation += std::int64_t{1} << exponent;
        generations -= std::int64_t{1} << exponent;
    }
}

std::int64_t HashEngine::roomToLeap() const {
    const Topology& topology = now_.automaton.topology();
    if (now_.automaton.fillsEmptySpace()) return 0;
    if (topology.isInfinite() || now_.cells.empty()) return INT64_MAX;
    const Box bounds = boundsOf(now_.cells);
    const Box board = topology.around(bounds);
    const Position before = bounds.corner - board.corner;
    const Position after = board.end - bounds.end;
    return std::min(topology.width > 0 ? std::min(before.x, after.x) : INT64_MAX,
                    topology.height > 0 ? std::min(before.y, after.y) : INT64_MAX);
}

void HashEngine::stepAtEdges() {
    const Topology& topology = now_.automaton.topology();
    const QuadTree padded = topology.kind == Topology::Kind::Plane
                                ? now_.cells
                                : united(now_.cells, ringAround(now_.cells, topology));
    const Box cover = now_.automaton.fillsEmptySpace() ? topology.box() : Box{};
    now_.cells = clipped(life_.leap(padded, 0, now_.generation++, cover), topology.box());
    now_.cells.store()->collectIfFull();
}

}  // namespace fragmill::life
