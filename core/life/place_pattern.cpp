#include "core/life/place_pattern.h"

#include "core/life/cells/combine.h"
#include "core/life/cells/measure.h"
#include "core/support/error.h"
#include "core/support/remedy.h"

namespace fragmill::life {
namespace {

// Golly centres a bounded grid, and a pattern on it, by this rule.
Position centredCorner(std::int64_t width, std::int64_t height) {
    return {-(width / 2), -(height / 2)};
}

bool fitsIn(std::int64_t width, std::int64_t height, const Topology& topology) {
    return (topology.width == 0 || width <= topology.width) &&
           (topology.height == 0 || height <= topology.height);
}

bool hasUsableHeader(const Pattern& pattern, const Topology& topology) {
    return pattern.declaredSize.area() > 0 &&
           fitsIn(pattern.declaredSize.width, pattern.declaredSize.height, topology);
}

Position gollysShift(const Pattern& pattern, const Topology& topology) {
    if (pattern.placing == Pattern::Placing::Fixed) return {};
    if (hasUsableHeader(pattern, topology))
        return centredCorner(pattern.declaredSize.width, pattern.declaredSize.height);
    return centredCorner(topology.width, topology.height);
}

// A file's own grid drops what lies outside it, as in Golly. A board that the user chose loses nothing.
QuadTree onBoard(const Pattern& pattern, const Topology& topology, bool isUsersChoice,
                 const RunContext& run) {
    const Box bounds = boundsOf(pattern.cells);
    Position shift = gollysShift(pattern, topology);
    const bool isAdrift = pattern.placing == Pattern::Placing::Centred && !hasUsableHeader(pattern, topology);
    if (isUsersChoice && (isAdrift || !topology.box().contains(bounds.moved(shift)))) {
        if (!fitsIn(bounds.width(), bounds.height(), topology)) {
            throw Error("the pattern is {} cells and does not fit a board of {}x{}", sizeOf(bounds),
                        topology.width, topology.height);
        }
        shift = centredCorner(bounds.width(), bounds.height()) - bounds.corner;
    }
    const QuadTree whole = moved(pattern.cells, shift);
    QuadTree kept = clipped(whole, topology.box());
    if (kept != whole) {
        const Population dropped = populationOf(whole) - populationOf(kept);
        run.warn("{} cell{} outside the file's {}x{} grid dropped, as in Golly", dropped,
                 dropped == 1 ? "" : "s", topology.width, topology.height);
    }
    return kept;
}

// The smallest board that holds the pattern and the rectangle that its file declares.
Topology ownBoard(const Pattern& pattern, const RunContext& run) {
    const Box bounds = boundsOf(pattern.cells);
    const Topology topology{
        .width = std::max<std::int64_t>({1, bounds.width(), pattern.declaredSize.width}),
        .height = std::max<std::int64_t>({1, bounds.height(), pattern.declaredSize.height})};
    run.warn(Message(Remedy::EnlargeBoard, "the board is the pattern's own {}x{}", topology.width,
                     topology.height));
    return topology;
}

Topology boardFor(const Pattern& pattern, const std::optional<Topology>& given, const BoardRequest& request,
                  const RunContext& run) {
    Topology topology = given.value_or(Topology{.kind = Topology::Kind::Torus});
    if (!given && !request.size) topology = ownBoard(pattern, run);
    if (request.size)
        std::tie(topology.width, topology.height) = std::pair(request.size->width, request.size->height);
    if (request.edges)
        topology = {request.edges == Edges::Torus ? Topology::Kind::Torus : Topology::Kind::Plane,
                    topology.width, topology.height};
    if (topology.kind == Topology::Kind::Sphere && topology.width != topology.height)
        throw Error(Remedy::SquareBoard, "a sphere is square");
    return checked(topology);
}

}  // namespace

PlacedPattern placePattern(const Pattern& pattern, const BoardRequest& request, const RunContext& run) {
    const std::optional<Topology> given = request.topology ? request.topology : pattern.topology;
    const bool grows =
        request.edges ? request.edges == Edges::Grow : !given && (!request.size || request.growsByDefault);
    if (grows && !request.size) {
        const QuadTree cells = given ? moved(pattern.cells, gollysShift(pattern, *given)) : pattern.cells;
        return {{Automaton(pattern.rule, {}), cells, pattern.generation}};
    }
    const Topology board = boardFor(pattern, given, request, run);
    const QuadTree cells = onBoard(pattern, board, request.size || request.topology || !given, run);
    return {{Automaton(pattern.rule, grows ? Topology{} : board), cells, pattern.generation},
            grows ? std::optional(board.box()) : std::nullopt};
}

}  // namespace fragmill::life
