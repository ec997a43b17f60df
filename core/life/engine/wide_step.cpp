#include "core/life/engine/wide_step.h"

#include <algorithm>
#include <array>
#include <functional>
#include <map>

#include "core/life/engine/wide_rows.h"

namespace fragmill::life {
namespace {

using Line = WideStep::Line;
using Term = WideStep::Term;

constexpr std::array kSummedLines{Line::Down, Line::DownRight, Line::DownLeft};

// The step to the next place of a line.
Position stepAlong(Line line) {
    if (line == Line::Down) return {0, 1};
    return {line == Line::DownRight ? 1 : -1, 1};
}

// The weight of the row's running sum at each offset, by row and then by column.
using SpanEnds = std::map<std::pair<std::int64_t, std::int64_t>, int>;

std::int64_t lengthOfLine(const SpanEnds& ends, Position start, Line line, int weight) {
    std::int64_t length = 0;
    for (Position at = start;; at = at + stepAlong(line), ++length) {
        const auto end = ends.find({at.y, at.x});
        if (end == ends.end() || end->second != weight) return length;
    }
}

// `flip` is -1 for the neighbourhood upside down.
std::vector<Term> termsOf(const LargerThanLife& rule, int flip) {
    // A line takes two terms and a table, so it must replace more than that.
    constexpr std::int64_t kShortestLine = 4;
    SpanEnds ends;
    for (const auto& [dy, left, right, weight] : rule.spans) {
        ends[{flip * dy, right}] += weight;
        ends[{flip * dy, left - 1}] -= weight;
    }
    std::vector<Term> terms;
    while (!ends.empty()) {
        Position at{ends.begin()->first.second, ends.begin()->first.first};
        const int weight = ends.begin()->second;
        const auto lengthOf = [&](Line line) { return lengthOfLine(ends, at, line, weight); };
        const Line line = std::ranges::max(kSummedLines, {}, lengthOf);
        const std::int64_t length = lengthOf(line);
        if (length < kShortestLine) {
            terms.push_back({Line::None, at, weight});
            ends.erase(ends.begin());
            continue;
        }
        terms.push_back({line, at - stepAlong(line), -weight});
        for (std::int64_t i = 0; i < length; ++i, at = at + stepAlong(line)) ends.erase({at.y, at.x});
        terms.push_back({line, at - stepAlong(line), weight});
    }
    return terms;
}

// The running sums of the last rows of a part of a board, as many as a neighbourhood spans.
class RunningSums {
public:
    // The terms reach one row above the neighbourhoods, two columns to their left and one to their right.
    RunningSums(const LargerThanLife& rule, const Box& cells)
        : weights_(rule.stateWeights),
          cells_(cells),
          pitch_(static_cast<std::size_t>(cells.width()) + 2 * kMargin),
          rows_(2 * static_cast<std::size_t>(rule.range) + 2) {
        use(Line::None);
    }

    void use(Line line) { tables_[static_cast<std::size_t>(line)].resize(pitch_ * rows_); }

    // The rows must come in order, from the top.
    void add(const ByteGrid& grid, std::int64_t y) {
        const std::int64_t left = cells_.corner.x;
        const auto width = static_cast<std::size_t>(cells_.width());
        const CellState* states = &grid.at({left, y});
        const std::uint8_t* weights = weights_.data();
        std::uint32_t* sums = at(Line::None, {left, y});
        std::uint32_t sum = 0;
        for (std::size_t x = 0; x < width; ++x) sums[x] = sum += weights[states[x]];
        // Where a line enters from the margin, it starts from what is there; any constant cancels.
        for (const Line line : kSummedLines) {
            if (tables_[static_cast<std::size_t>(line)].empty()) continue;
            const Position start{left - 1, y};
            const std::uint32_t* row = at(Line::None, start);
            std::transform(row, row + width + 1, at(line, start - stepAlong(line)), at(line, start),
                           std::plus<>());
        }
    }

    void addUp(std::span<const Term> terms, Position start, std::span<std::uint32_t> totals) {
        terms_.clear();
        for (const Term& term : terms)
            terms_.push_back({at(term.line, start + term.offset), static_cast<std::uint32_t>(term.weight)});
        addRows(terms_, totals);
    }

private:
    static constexpr std::size_t kMargin = 2;

    std::uint32_t* at(Line line, Position cell) {
        const std::size_t row = static_cast<std::size_t>(cell.y - cells_.corner.y + 1) % rows_;
        const auto column = static_cast<std::size_t>(cell.x - cells_.corner.x + std::int64_t{kMargin});
        return &tables_[static_cast<std::size_t>(line)][row * pitch_ + column];
    }

    std::span<const std::uint8_t> weights_;
    Box cells_;
    std::size_t pitch_;
    std::size_t rows_;
    std::array<std::vector<std::uint32_t>, WideStep::kLines> tables_;
    std::vector<WeightedRow> terms_;  // kept only for its memory
};

}  // namespace

WideStep::WideStep(const LargerThanLife& rule) : rule_(&rule), terms_(termsOf(rule, 1)) {
    if (rule.lattice == Lattice::Triangular) upsideDownTerms_ = termsOf(rule, -1);
}

void WideStep::operator()(const ByteGrid& padded, const Box& rows, ByteGrid& board) const {
    const Box seen = rows.grown(rule_->range);
    RunningSums sums(*rule_, seen);
    for (const Term& term : terms_) sums.use(term.line);
    for (const Term& term : upsideDownTerms_) sums.use(term.line);
    for (std::int64_t y = seen.corner.y; y < rows.corner.y + rule_->range; ++y) sums.add(padded, y);

    std::vector<std::uint32_t> totals(static_cast<std::size_t>(rows.width()));
    std::vector<std::uint32_t> upsideDown(upsideDownTerms_.empty() ? 0 : totals.size());
    for (Position start = rows.corner; start.y < rows.end.y; ++start.y) {
        sums.add(padded, start.y + rule_->range);
        sums.addUp(terms_, start, totals);
        if (!upsideDown.empty()) {
            sums.addUp(upsideDownTerms_, start, upsideDown);
            for (std::size_t x = (start.x + start.y) % 2 == 0 ? 1 : 0; x < totals.size(); x += 2)
                totals[x] = upsideDown[x];
        }
        decideRow(*rule_, totals, {&board.at(start), totals.size()});
    }
}

}  // namespace fragmill::life
