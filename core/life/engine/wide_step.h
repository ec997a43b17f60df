#pragma once

#include "core/life/cells/dense_grids.h"
#include "core/life/rule/larger_than_life.h"

// A generation of Larger than Life on the processor, in time that hardly depends on the range.
namespace fragmill::life {

// Adds up neighbourhoods from running sums, as a summed-area table does for a square. A span is the
// difference of two sums along its row. Where the ends of many spans lie on a line, those sums are summed
// along the line in their turn, so a square, a diamond or a hexagon of any size takes a few terms.
class WideStep {
public:
    // The direction of a running sum of the rows' sums.
    enum class Line { None, Down, DownRight, DownLeft };
    static constexpr std::size_t kLines = 4;

    // A neighbourhood's sum has `weight` times the running sum at `offset` from the cell.
    struct Term {
        Line line;
        Position offset;
        int weight;
    };

    // The rule must outlive the step.
    explicit WideStep(const LargerThanLife& rule);

    // Writes the next generation of `rows` to `board`. `padded` holds the board and the range around it.
    void operator()(const ByteGrid& padded, const Box& rows, ByteGrid& board) const;

private:
    const LargerThanLife* rule_;
    std::vector<Term> terms_;
    std::vector<Term> upsideDownTerms_;  // only on a triangular lattice
};

}  // namespace fragmill::life
