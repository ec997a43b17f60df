#include "core/life/cells/measure.h"

#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "core/life/cells/fold.h"

namespace fragmill::life {
namespace {

// The fingerprint is the polynomial Σ state · X^x · Y^y modulo a prime, so moving a pattern only multiplies
// it.
constexpr std::uint64_t kPrime = (std::uint64_t{1} << 61) - 1;
constexpr std::uint64_t kX = 0x0B5AD4ECEDA1CE2B;
constexpr std::uint64_t kY = 0x1278C5A4D8419FE7;

std::uint64_t times(std::uint64_t a, std::uint64_t b) {
    const UInt128 product = UInt128{a} * b;
    return (static_cast<std::uint64_t>(product & kPrime) + static_cast<std::uint64_t>(product >> 61)) %
           kPrime;
}

std::uint64_t power(std::uint64_t base, std::int64_t exponent) {
    constexpr auto kOrder = static_cast<std::int64_t>(kPrime - 1);
    std::uint64_t result = 1;
    for (exponent = (exponent % kOrder + kOrder) % kOrder; exponent > 0; exponent /= 2) {
        if (exponent % 2 == 1) result = times(result, base);
        base = times(base, base);
    }
    return result;
}

// The factor X^x · Y^y for each cell of a leaf, and for the corner of each quadrant of a node.
struct Powers {
    std::array<std::array<std::uint64_t, 16>, 16> ofCell{};
    std::array<std::array<std::uint64_t, 4>, NodeStore::kTopLevel + 1> ofQuadrant{};  // by the whole's level

    Powers() {
        for (std::size_t row = 0; row < ofCell.size(); ++row) {
            for (std::size_t column = 0; column < ofCell[row].size(); ++column) {
                ofCell[row][column] = times(power(kX, static_cast<std::int64_t>(column)),
                                            power(kY, static_cast<std::int64_t>(row)));
            }
        }
        std::uint64_t x = kX;
        std::uint64_t y = kY;
        for (auto& quadrants : std::span(ofQuadrant).subspan(1)) {
            quadrants = {1, x, y, times(x, y)};
            x = times(x, x);
            y = times(y, y);
        }
    }
};

// It is inlined with each format, whose shifts are then constants.
[[gnu::always_inline]] inline Box boundsOfLeaf(LeafFormat format, const Leaf& leaf) {
    std::uint64_t columns = 0;
    unsigned rows = 0;
    for (int y = 0; y < format.side(); ++y) {
        columns |= format.row(leaf, y);
        rows |= (format.row(leaf, y) != 0 ? 1U : 0U) << y;
    }
    return {{std::countr_zero(columns) / format.cellBits, std::countr_zero(rows)},
            {(63 - std::countl_zero(columns)) / format.cellBits + 1, 32 - std::countl_zero(rows)}};
}

// A mark for each square that has been met, by its number.
struct SeenSquares {
    std::vector<bool> leaves;
    std::vector<bool> nodes;
};

std::int64_t countNewLeaves(const NodeStore& store, Square square, SeenSquares& seen) {
    if (store.isEmpty(square)) return 0;
    std::vector<bool>& marks = store.isLeaf(square) ? seen.leaves : seen.nodes;
    if (square.id >= marks.size()) marks.resize(2 * std::size_t{square.id} + 1);
    if (marks[square.id]) return 0;
    marks[square.id] = true;
    if (store.isLeaf(square)) return 1;
    std::int64_t count = 0;
    for (std::size_t i = 0; i < 4; ++i) count += countNewLeaves(store, store.quadrant(square, i), seen);
    return count;
}

}  // namespace

Population populationOf(const QuadTree& cells) {
    const LeafFormat format = cells.store()->format();
    const auto ofLeaf = [&](const Leaf& leaf) {
        unsigned count = 0;
        if (format.isBinary()) {
            for (const std::uint64_t word : leaf.words) count += static_cast<unsigned>(std::popcount(word));
        } else {
            format.forEachCell(leaf, [&](int, int, CellState) { ++count; });
        }
        return Population{count};
    };
    return makeFold<Population>(*cells.store(), ofLeaf, [](const auto& four, int) {
        return four[0] + four[1] + four[2] + four[3];
    })(cells.root());
}

Box boundsOf(const QuadTree& cells) {
    if (cells.empty()) return {};
    const auto ofQuadrants = [](const std::array<Box, 4>& four, int level) {
        const Box whole = Box::square({}, std::int64_t{1} << level);
        Box bounds;
        for (std::size_t i = 0; i < 4; ++i)
            bounds = bounds.joinedWith(four[i].moved(QuadTree::boxOfQuadrant(whole, i).corner));
        return bounds;
    };
    const auto ofLeaf = [isBinary = cells.store()->format().isBinary()](const Leaf& leaf) {
        return isBinary ? boundsOfLeaf(LeafFormat::forStates(2), leaf)
                        : boundsOfLeaf(LeafFormat::forStates(3), leaf);
    };
    return makeFold<Box>(*cells.store(), ofLeaf, ofQuadrants)(cells.root())
        .moved(QuadTree::boxOfRoot(cells.root().level).corner);
}

std::int64_t distinctLeavesOf(const QuadTree& cells) {
    SeenSquares seen;
    return countNewLeaves(*cells.store(), cells.root(), seen);
}

std::uint64_t fingerprintOf(const QuadTree& cells, Position anchor) {
    static const Powers kPowers;
    const auto ofLeaf = [&](const Leaf& leaf) {
        UInt128 sum = 0;
        cells.store()->format().forEachCell(leaf, [&](int x, int y, CellState state) {
            sum += UInt128{kPowers.ofCell[static_cast<std::size_t>(y)][static_cast<std::size_t>(x)]} * state;
        });
        return static_cast<std::uint64_t>(sum % kPrime);
    };
    const auto ofQuadrants = [](const std::array<std::uint64_t, 4>& four, int level) {
        std::uint64_t sum = 0;
        for (std::size_t i = 0; i < 4; ++i)
            sum += times(four[i], kPowers.ofQuadrant[static_cast<std::size_t>(level)][i]);
        return sum % kPrime;
    };
    const Position corner = QuadTree::boxOfRoot(cells.root().level).corner - anchor;
    return times(makeFold<std::uint64_t>(*cells.store(), ofLeaf, ofQuadrants)(cells.root()),
                 times(power(kX, corner.x), power(kY, corner.y)));
}

}  // namespace fragmill::life
