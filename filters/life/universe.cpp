#include "filters/life/universe.h"

#include "core/support/error.h"
#include "core/support/log.h"
#include "core/support/text.h"

namespace fragmill::life {
namespace {

// Golly centres a bounded grid, and a pattern on it, by this rule.
Position centredCorner(Size size) {
    return {-(size.width / 2), -(size.height / 2)};
}

bool fitsIn(Size inner, Size outer) {
    return inner.width <= outer.width && inner.height <= outer.height;
}

// From the board's corner.
Position gollyPlacement(const Pattern& pattern, Size board) {
    const bool isCentred = pattern.declaredSize.area() > 0 && fitsIn(pattern.declaredSize, board);
    const Position origin = pattern.origin.value_or(centredCorner(isCentred ? pattern.declaredSize : board));
    return origin + pattern.offset - centredCorner(board);
}

bool liesInside(Position at, Size size, Size board) {
    return at.x >= 0 && at.y >= 0 && at.x + size.width <= board.width && at.y + size.height <= board.height;
}

CellGrid pasted(const CellGrid& cells, Position at, Size size) {
    if (at == Position{} && cells.size() == size) return cells;
    CellGrid board(size);
    for (int y = 0; y < cells.size().height; ++y) {
        if (at.y + y < 0 || at.y + y >= size.height) continue;
        cells.forEachRun(y, [&](int x, int length) {
            const auto inside = [&](std::int64_t column) {
                return static_cast<int>(std::clamp<std::int64_t>(column, 0, size.width));
            };
            board.fill(inside(at.x + x), static_cast<int>(at.y + y),
                       inside(at.x + x + length) - inside(at.x + x));
        });
    }
    return board;
}

// A file's own grid drops what lies outside it, as in Golly. A board that the user chose loses nothing.
CellGrid onBoard(const Pattern& pattern, Size board, bool isUsersChoice) {
    const Size size = pattern.cells.size();
    Position at = gollyPlacement(pattern, board);
    const bool isAdrift =
        !pattern.origin && (pattern.declaredSize.area() == 0 || !fitsIn(pattern.declaredSize, board));
    if (isUsersChoice && (isAdrift || !liesInside(at, size, board))) {
        if (!fitsIn(size, board)) {
            throw Error("the pattern is {} cells and does not fit a board of {}", toString(size),
                        toString(board));
        }
        at = centredCorner(size) - centredCorner(board);
    }
    CellGrid cells = pasted(pattern.cells, at, board);
    if (!liesInside(at, size, board) && size.area() > 0) {
        log::warn("{} outside the file's {} grid dropped, as in Golly",
                  counted(pattern.cells.population() - cells.population(), "cell"), toString(board));
    }
    return cells;
}

// The smallest board that holds the pattern and the rectangle that its file declares.
Size ownSize(const Pattern& pattern) {
    const Size declared = pattern.declaredSize;
    return {std::max({1, pattern.cells.size().width, declared.width}),
            std::max({1, pattern.cells.size().height, declared.height})};
}

}  // namespace

Universe placePattern(const Pattern& pattern, const BoardRequest& request) {
    const std::optional<Bounds> asked = request.spec ? request.spec->bounds : std::nullopt;
    const std::optional<Bounds> bounds = asked ? asked : pattern.spec.bounds;
    Universe universe{.rule = request.spec ? request.spec->rule : pattern.spec.rule,
                      .edges = request.edges.value_or(bounds         ? bounds->edges
                                                      : request.size ? Edges::Torus
                                                                     : Edges::Grow),
                      .generation = pattern.generation};
    if (universe.edges == Edges::Grow && universe.rule.fillsEmptySpace()) {
        throw Error("a B0 rule fills the infinite plane at once; give it a bounded board with --size");
    }
    if (universe.edges == Edges::Grow && !request.size) {
        universe.cells = pattern.cells.size().area() > 0 ? pattern.cells : CellGrid({1, 1});
        universe.corner = bounds ? centredCorner(bounds->size) + gollyPlacement(pattern, bounds->size)
                                 : pattern.origin.value_or(Position{}) + pattern.offset;
        return universe;
    }
    const Size size = request.size.value_or(bounds ? bounds->size : ownSize(pattern));
    checkBoardSize(size.width, size.height);
    if (!request.size && !bounds) {
        log::warn("the board is the pattern's own {}; --size gives it room", toString(size));
    }
    universe.cells = onBoard(pattern, size, request.size || asked || !bounds);
    universe.corner = centredCorner(size);
    return universe;
}

Universe placeGrid(CellGrid cells, const BoardRequest& request) {
    const Size size = cells.size();
    BoardRequest bounded = request;
    const bool ruleHasGrid = request.spec && request.spec->bounds;
    if (!ruleHasGrid) bounded.size = request.size.value_or(size);
    return placePattern({.cells = std::move(cells), .declaredSize = size}, bounded);
}

}  // namespace fragmill::life
