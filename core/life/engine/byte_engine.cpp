#include "core/life/engine/byte_engine.h"

#include <algorithm>
#include <numeric>

#include "core/life/cells/measure.h"

namespace fragmill::life {
namespace {

// Whole rows are merged, since a search along each would go a cell at a time.
Box boundsOf(const ByteGrid& grid) {
    const auto isAlive = [](CellState state) { return state != 0; };
    std::vector<CellState> columns(static_cast<std::size_t>(grid.box.width()));
    Box bounds;
    for (std::int64_t y = grid.box.corner.y; y < grid.box.end.y; ++y) {
        const CellState* row = &grid.at({grid.box.corner.x, y});
        std::transform(columns.begin(), columns.end(), row, columns.begin(), std::bit_or<CellState>{});
        if (std::accumulate(row, row + columns.size(), CellState{0}, std::bit_or<CellState>{}) != 0)
            bounds = bounds.joinedWith({{grid.box.corner.x, y}, {grid.box.end.x, y + 1}});
    }
    if (bounds.empty()) return {};
    bounds.corner.x += std::ranges::find_if(columns, isAlive) - columns.begin();
    bounds.end.x -= std::find_if(columns.rbegin(), columns.rend(), isAlive) - columns.rbegin();
    return bounds;
}

// The most cells by which a pattern can spread in a generation, and at least one.
int growthOf(const Automaton& automaton) {
    if (!automaton.rule().largerThanLife) return 1;
    return std::max({1, automaton.largerThanLifeAt(0).growth(), automaton.largerThanLifeAt(1).growth()});
}

class ByteEngine final : public Engine {
public:
    ByteEngine(const State& start, ByteStep step)
        : start_(start),
          step_(std::move(step)),
          board_(start.cells, start.automaton.topology().around(life::boundsOf(start.cells).grown(1))),
          generation_(start.generation),
          growth_(growthOf(start.automaton)) {}

    void advance(std::int64_t generations) override {
        // A wider border is renewed less often, but is itself work.
        constexpr std::int64_t kSidePerBorder = 16;
        constexpr std::int64_t kNarrowestBorder = 4;
        constexpr std::int64_t kWidestBorder = 16;
        while (generations > 0) {
            std::int64_t count = generations;
            if (!start_.automaton.topology().isFinite()) {
                const std::int64_t border =
                    std::clamp(board_.box.longerSide() / kSidePerBorder, kNarrowestBorder, kWidestBorder);
                count = std::clamp<std::int64_t>(border / growth_, 1, generations);
                makeRoom(count * growth_);
            }
            step_(board_, generation_, count);
            generation_ += count;
            generations -= count;
        }
    }

    QuadTree cells() override { return cellsOf(start_.cells.store(), board_); }

    Measurement measure() override {
        const auto living = std::ssize(board_.states) - std::ranges::count(board_.states, 0);
        return {static_cast<Population>(living), boundsOf(board_)};
    }

private:
    void makeRoom(std::int64_t border) {
        const Box living = boundsOf(board_);
        ByteGrid larger(start_.automaton.topology().around(living.grown(border)));
        larger.copy(board_, living);
        board_ = std::move(larger);
    }

    State start_;
    ByteStep step_;
    ByteGrid board_;
    std::int64_t generation_;
    int growth_;
};

}  // namespace

std::unique_ptr<Engine> makeByteEngine(const State& start, ByteStep step) {
    return std::make_unique<ByteEngine>(start, std::move(step));
}

}  // namespace fragmill::life
