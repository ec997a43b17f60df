#pragma once

#include <functional>
#include <vector>

#include "core/life/cells/box.h"

// Rules in which a cell adds up a wide neighbourhood, and decays as in Generations.
namespace fragmill::life {

// The shape of the cells. Each lattice is stored as a square one.
enum class Lattice {
    Square,
    Hexagonal,   // north-east and south-west are not neighbours
    Triangular,  // where x + y is odd, a cell and its neighbourhood are upside down
};

// A set of sums.
class Counts {
public:
    struct Interval {
        std::int32_t least;
        std::int32_t most;
    };

    Counts() = default;
    // The intervals may be empty, overlap, and come in any order.
    explicit Counts(std::vector<Interval> intervals);

    // They are in rising order, and no two touch.
    [[nodiscard]] const std::vector<Interval>& intervals() const { return intervals_; }
    [[nodiscard]] bool contains(std::int32_t count) const;
    // The sums that are not in the set.
    [[nodiscard]] Counts complement() const;
    // `total` less each sum.
    [[nodiscard]] Counts subtractedFrom(std::int32_t total) const;

private:
    std::vector<Interval> intervals_;
};

// Larger than Life, and the higher-range outer-totalistic (HROT) rules that extend it.
struct LargerThanLife {
    // Cells of one row that have the same weight, from `left` to `right` inclusive.
    struct Span {
        int dy;
        int left;
        int right;
        int weight;
    };

    int range = 1;            // no span reaches further, along either axis
    std::vector<Span> spans;  // in reading order, the cell itself among them
    Lattice lattice = Lattice::Square;
    // A cell adds its place's weight times its state's. Usually state 1 has the weight 1, and the others
    // none.
    std::vector<std::uint8_t> stateWeights;
    Counts birth;
    Counts survival;

    // The spans of a neighbourhood that is given as the weight of each place.
    static std::vector<Span> spansOf(int range, const std::function<int(int dx, int dy)>& weightAt);

    [[nodiscard]] int weightAt(Position offset) const;
    // The sum of the places' weights.
    [[nodiscard]] std::int32_t totalWeight() const;
    [[nodiscard]] bool fillsEmptySpace() const { return birth.contains(totalWeight() * stateWeights[0]); }
    // The most cells by which a pattern can spread in a generation. A birth needs enough living neighbours,
    // so this is often much less than the range.
    [[nodiscard]] int growth() const;
};

// A two-state rule for cells that are kept as their difference from a background, which may be lit before the
// generation and after it. Dead cells must have no weight.
LargerThanLife againstBackground(LargerThanLife rule, bool isLitBefore, bool isLitAfter);

}  // namespace fragmill::life
