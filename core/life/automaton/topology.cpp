#include "core/life/automaton/topology.h"

#include <algorithm>
#include <array>
#include <tuple>

#include "core/life/cells/combine.h"
#include "core/life/cells/measure.h"
#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::life {
namespace {

using Kind = Topology::Kind;

struct Spelling {
    Kind kind;
    char letter;
};

constexpr std::array kSpellings{Spelling{Kind::Plane, 'P'},
                                Spelling{Kind::Torus, 'T'},
                                Spelling{Kind::KleinTwistedRows, 'K'},
                                Spelling{Kind::KleinTwistedColumns, 'K'},
                                Spelling{Kind::CrossSurface, 'C'},
                                Spelling{Kind::Sphere, 'S'}};

// One side of a grid, as in "30*+1".
struct Side {
    std::int64_t length = 0;
    bool isTwisted = false;
    std::int64_t shift = 0;
};

Side parseSide(std::string_view text) {
    const std::string_view digits = text.substr(0, text.find_first_of("*+-"));
    text.remove_prefix(digits.size());
    Side side{.isTwisted = text.starts_with('*')};
    if (side.isTwisted) text.remove_prefix(1);
    const auto length = digits.empty() ? 0 : parseInteger(digits);
    const auto shift = text.empty() ? 0 : parseInteger(text);
    if (!length || !shift)
        throw Error("write a grid like :T30,20, :T30+5,20, :P30,20, :K30*,20, :C30,20 or :S30");
    side.length = *length;
    side.shift = *shift;
    return side;
}

Topology kleinBottle(Side across, Side down) {
    if (across.isTwisted && down.isTwisted)
        throw Error("a Klein bottle has one twist; with two it is a cross-surface, :C");
    const Side twisted = across.isTwisted ? across : down;
    if ((across.isTwisted ? down : across).shift != 0)
        throw Error("a Klein bottle's shift must be on its twisted edges");
    // Any other shift gives the same surface as one of these.
    const std::int64_t shift = twisted.shift != 0 && twisted.length % 2 == 0 ? 1 : 0;
    if (across.isTwisted) return {Kind::KleinTwistedRows, across.length, down.length, {shift, 0}};
    return {Kind::KleinTwistedColumns, across.length, down.length, {0, shift}};
}

// For a Klein bottle, the sides say which way it is twisted, whichever of the two kinds is given.
Topology topologyOf(Kind kind, Side across, Side down) {
    for (Side* side : {&across, &down}) {
        if (side->length > limits::kGridSide)
            throw Error("a side is beyond the limit of {}", limits::kGridSide);
        if (side->length > 0) side->shift %= side->length;
    }
    const bool isShifted = across.shift != 0 || down.shift != 0;
    if ((across.length == 0 || down.length == 0) &&
        (isShifted || (kind != Kind::Torus && kind != Kind::Plane))) {
        throw Error("only a plane, or a torus without a shift, can have an infinite side");
    }
    if (kind == Kind::KleinTwistedRows || kind == Kind::KleinTwistedColumns) return kleinBottle(across, down);
    if (across.isTwisted || down.isTwisted) throw Error("only a Klein bottle, :K, takes a twist");
    if (isShifted && kind != Kind::Torus) throw Error("only a torus or a Klein bottle takes a shift");
    if (across.shift != 0 && down.shift != 0) throw Error("a torus is shifted along one axis only");
    if (kind == Kind::Sphere && across.length != down.length) throw Error("a sphere is square");
    if (across.length == 0 && down.length == 0) return {};
    return {kind, across.length, down.length, {across.shift, down.shift}};
}

std::int64_t modulo(std::int64_t value, std::int64_t period) {
    if (value >= 0 && value < period) return value;
    const std::int64_t remainder = value % period;
    return remainder < 0 ? remainder + period : remainder;
}

// -1 before the range from 0 to `length`, 1 past it, and 0 within.
std::int64_t sideOf(std::int64_t value, std::int64_t length) {
    if (value < 0) return -1;
    return value < length ? 0 : 1;
}

// Calls `action` for each neighbour of `cell` that lies outside the board.
template <typename Action>
void forEachOutside(Position cell, const Box& board, Action action) {
    for (int dy = -1; dy <= 1; ++dy) {
        for (int dx = -1; dx <= 1; ++dx) {
            if (const Position next = cell + Position{dx, dy}; !board.contains(next)) action(next);
        }
    }
}

}  // namespace

Box Topology::around(const Box& extent) const {
    Box board = extent;
    if (width > 0) std::tie(board.corner.x, board.end.x) = std::pair(-(width / 2), width - width / 2);
    if (height > 0) std::tie(board.corner.y, board.end.y) = std::pair(-(height / 2), height - height / 2);
    return board;
}

Box Topology::box() const {
    return around(Box{}.grown(limits::kLifeCoordinate + 1));
}

std::optional<Position> Topology::cellFor(Position cell, const Box& board) const {
    if (kind == Kind::Plane) return std::nullopt;
    const Position size{board.width(), board.height()};
    Position at = cell - board.corner;
    const Position side{sideOf(at.x, size.x), sideOf(at.y, size.y)};
    if (kind == Kind::CrossSurface || kind == Kind::Sphere) {
        const Position nearest = at - side;
        // On these two surfaces, a corner cell is its own diagonal neighbour.
        if (side.x != 0 && side.y != 0) return board.corner + nearest;
        if (kind == Kind::Sphere) return board.corner + Position{nearest.y, nearest.x};
    }
    const bool twistsRows = kind == Kind::KleinTwistedRows || kind == Kind::CrossSurface;
    const bool twistsColumns = kind == Kind::KleinTwistedColumns || kind == Kind::CrossSurface;
    if (side.y != 0) at.x = twistsRows ? size.x - 1 - at.x - shift.x : at.x + side.y * shift.x;
    if (side.x != 0) at.y = twistsColumns ? size.y - 1 - at.y - shift.y : at.y + side.x * shift.y;
    return board.corner + Position{modulo(at.x, size.x), modulo(at.y, size.y)};
}

// Being neighbours is mutual, so the places that an edge cell stands in for are found beside those that stand
// in for its own neighbours.
void Topology::findGhostsOf(Position cell, const Box& board, std::vector<Position>& ghosts) const {
    ghosts.clear();
    const Position at = cell - board.corner;
    const Position outward{sideOf(at.x - 1, board.width() - 2), sideOf(at.y - 1, board.height() - 2)};
    // Away from the corners, two edges meet cell by cell.
    const bool isClearOfCorners =
        (outward.x == 0) != (outward.y == 0) && std::min(board.width(), board.height()) > 1;
    if (isClearOfCorners && kind == Kind::Torus && isPlain()) {
        ghosts.push_back(cell - Position{outward.x * board.width(), outward.y * board.height()});
        return;
    }
    forEachOutside(cell, board, [&](Position beyond) {
        forEachOutside(cellFor(beyond, board).value_or(cell), board, [&](Position place) {
            if (std::ranges::count(ghosts, place) == 0 && cellFor(place, board) == cell)
                ghosts.push_back(place);
        });
    });
}

QuadTree Topology::wrapped(const QuadTree& cells) const {
    const Box board = box();
    if (board.contains(boundsOf(cells))) return cells;
    QuadTree whole(cells.store());
    for (const std::int64_t dy : {-height, std::int64_t{0}, height}) {
        for (const std::int64_t dx : {-width, std::int64_t{0}, width}) {
            whole = united(whole, moved(clipped(cells, board.moved({dx, dy})), {-dx, -dy}));
        }
    }
    return whole;
}

Topology checked(const Topology& topology) {
    return topologyOf(topology.kind,
                      {topology.width, topology.kind == Kind::KleinTwistedRows, topology.shift.x},
                      {topology.height, topology.kind == Kind::KleinTwistedColumns, topology.shift.y});
}

Topology parseTopology(std::string_view text) {
    return withContext(fmt::format("the grid ':{}'", text.substr(0, 60)), [&]() -> Topology {
        text = trim(text);
        if (text.empty()) return {};
        const auto* spelling = std::ranges::find(
            kSpellings, std::toupper(static_cast<unsigned char>(text[0])), &Spelling::letter);
        if (spelling == kSpellings.end()) throw Error("a grid is P, T, K, C or S, and its size");
        std::string_view sides = text.substr(1);
        const Side across = parseSide(takeUntil(sides, ','));
        return topologyOf(spelling->kind, across, sides.empty() ? Side{across.length} : parseSide(sides));
    });
}

std::string toString(const Topology& topology) {
    if (topology.isInfinite()) return "";
    if (topology.kind == Kind::Sphere) return fmt::format(":S{}", topology.width);
    const auto side = [&](std::int64_t length, Kind twist, std::int64_t shift) {
        return fmt::format("{}{}{}", length, topology.kind == twist ? "*" : "",
                           shift != 0 ? fmt::format("{:+}", shift) : "");
    };
    return fmt::format(":{}{},{}", std::ranges::find(kSpellings, topology.kind, &Spelling::kind)->letter,
                       side(topology.width, Kind::KleinTwistedRows, topology.shift.x),
                       side(topology.height, Kind::KleinTwistedColumns, topology.shift.y));
}

}  // namespace fragmill::life
