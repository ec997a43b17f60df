#include "filters/life/engine/bit_engine.h"

#include <algorithm>

#include "core/support/parallel.h"
#include "core/support/resources.h"
#include "core/support/vectorize.h"
#include "filters/life/cells/grids.h"
#include "filters/life/cells/measure.h"
#include "filters/life/rule/circuit.h"

namespace fragmill::life {
namespace {

using Word = CellGrid::Word;
constexpr int kWordBits = CellGrid::kWordBits;

// A band runs this many generations by itself, in the cache. That spoils as many cells of its margin on each
// side.
constexpr int kGenerationsPerVisit = 16;
constexpr int kBandRows = 160;

struct Sum {
    Word ones, twos;
};

Sum add(Word a, Word b, Word c) {
    return {a ^ b ^ c, (a & b) | ((a ^ b) & c)};
}

// Rows with a word of margin at each end, as one run of words: what crosses from row to row stays in the
// margins.
class Band {
public:
    Band(std::size_t pitch, int rows)
        : pitch_(pitch),
          words_(pitch * static_cast<std::size_t>(rows) + 2),
          ones_(3 * pitch),
          twos_(3 * pitch) {}

    [[nodiscard]] std::span<Word> row(int y) {
        return std::span(words_).subspan(1 + static_cast<std::size_t>(y) * pitch_, pitch_);
    }
    [[nodiscard]] bool isEmpty() const {
        return std::ranges::all_of(words_, [](Word word) { return word == 0; });
    }

    // `decide` gets the cells, and the bits of their 3 x 3 squares' totals.
    template <typename Decide>
    void step(int top, int bottom, Decide decide) {
        sumAcross(top - 1);
        sumAcross(top);
        for (int y = top; y < bottom; ++y) {
            sumAcross(y + 1);
            Word* __restrict cells = row(y).data();
            const Word* ones = ones_.data();
            const Word* twos = twos_.data();
            const std::size_t pitch = pitch_;
            for (std::size_t i = 0; i < pitch; ++i) {
                const Sum low = add(ones[i], ones[i + pitch], ones[i + 2 * pitch]);
                const Sum high = add(twos[i], twos[i + pitch], twos[i + 2 * pitch]);
                const Word carry = low.twos & high.ones;
                cells[i] =
                    decide(cells[i], low.ones, low.twos ^ high.ones, high.twos ^ carry, high.twos & carry);
            }
        }
    }

private:
    // The sums of three rows are kept, each replacing the oldest.
    void sumAcross(int y) {
        const std::size_t pitch = pitch_;
        const Word* before = row(y).data() - 1;
        Word* __restrict ones = &ones_[static_cast<std::size_t>(y % 3) * pitch];
        Word* __restrict twos = &twos_[static_cast<std::size_t>(y % 3) * pitch];
        for (std::size_t i = 0; i < pitch; ++i) {
            const Word own = before[i + 1];
            const Sum sum = add(own << 1 | before[i] >> (kWordBits - 1), own,
                                own >> 1 | before[i + 2] << (kWordBits - 1));
            ones[i] = sum.ones;
            twos[i] = sum.twos;
        }
    }

    std::size_t pitch_;
    std::vector<Word> words_;
    std::vector<Word> ones_;
    std::vector<Word> twos_;
};

FRAGMILL_VECTORIZED void stepBand(Band& band, int top, int bottom, Counts rule) {
    if (rule == Counts{}) {
        return band.step(top, bottom, [](Word alive, Word ones, Word twos, Word fours, Word) {
            return (ones & twos & ~fours) | (alive & fours & ~(ones | twos));
        });
    }
    const auto pick = [](Word when, Word ifClear, Word ifSet) {
        return ifClear ^ (when & (ifClear ^ ifSet));
    };
    const auto maskOf = [](unsigned counts, int total) { return Word{0} - (counts >> total & 1); };
    band.step(top, bottom, [=](Word alive, Word ones, Word twos, Word fours, Word eights) {
        const auto outcome = [&](int total) {
            return pick(alive, maskOf(rule.birth, total), maskOf(unsigned{rule.survival} << 1, total));
        };
        const auto pair = [&](int even) { return pick(ones, outcome(even), outcome(even + 1)); };
        return pick(eights, pick(fours, pick(twos, pair(0), pair(2)), pick(twos, pair(4), pair(6))), pair(8));
    });
}

class BitEngine final : public Engine {
public:
    explicit BitEngine(const Universe& start)
        : cells_(start.cells),
          grid_(start.world.grid()),
          rule_(countsOf(*start.world.transitionFrom(0)).value_or(Counts{})) {}

    void advance(std::int64_t generations) override {
        constexpr std::int64_t kWidestBorder = 256;
        while (generations > 0) {
            const std::int64_t count = std::min(generations, kWidestBorder);
            const Box area = grid_.around(boundsOf(cells_).grown(count));
            checkBoardSize(area.width(), area.height());
            CellGrid board = bitsOf(cells_, area);
            CellGrid next(board.size());
            for (auto left = static_cast<int>(count); left > 0; left -= kGenerationsPerVisit) {
                const auto bands = static_cast<std::size_t>(divideRoundingUp(board.size().height, kBandRows));
                parallelFor(bands, threads_, [&](std::size_t band) {
                    visit(board, static_cast<int>(band) * kBandRows, std::min(left, kGenerationsPerVisit),
                          next);
                });
                std::swap(board, next);
            }
            cells_ = cellsOf(cells_.store(), board, area.corner);
            generations -= count;
        }
    }

    Cells cells() override { return cells_; }

private:
    [[nodiscard]] bool wraps() const { return grid_.joins == Grid::Joins::Opposite; }

    // A CellGrid's last word is never full, so the row's end lies within it.
    void load(std::span<const Word> cells, int width, std::span<Word> row) const {
        std::ranges::copy(cells, row.begin() + 1);
        if (!wraps()) return;
        const int used = width % kWordBits;
        row.front() = cells.end()[-2] >> used | cells.back() << 1 << (kWordBits - 1 - used);
        row.end()[-2] |= cells[0] << used;
        row.back() = cells[0] >> 1 >> (kWordBits - 1 - used);
    }

    static void clearOutside(std::span<Word> row, int width) {
        row.front() = row.back() = 0;
        row.end()[-2] &= (Word{1} << width % kWordBits) - 1;
    }

    void visit(const CellGrid& board, int top, int generations, CellGrid& next) const {
        const auto [width, height] = board.size();
        const int rows = std::min(kBandRows, height - top) + 2 * generations;
        const int first = top - generations;  // the board's row that is the band's first
        Band band(board.row(0).size() + 2, rows);
        const int from = wraps() ? 0 : std::max(0, -first);
        const int to = wraps() ? rows : std::min(rows, height - first);
        for (int y = from; y < to; ++y) load(board.row((first + y + height) % height), width, band.row(y));
        const bool staysEmpty = (rule_.birth & 1) == 0 && band.isEmpty();
        for (int done = 1; done <= generations && !staysEmpty; ++done) {
            stepBand(band, std::max(from, done), std::min(to, rows - done), rule_);
            for (int y = from; y < to && grid_.isFinite() && !wraps(); ++y) clearOutside(band.row(y), width);
        }
        for (int y = generations; y < rows - generations; ++y) {
            clearOutside(band.row(y), width);
            std::copy_n(band.row(y).begin() + 1, next.row(0).size(), next.row(first + y).begin());
        }
    }

    Cells cells_;
    Grid grid_;
    Counts rule_;
    int threads_ = availableCores();
};

}  // namespace

bool suitsBitEngine(const World& world) {
    // A margin is then filled by one copy of the board.
    const bool isLargeEnough = world.grid().isInfinite() || (world.grid().width >= kWordBits &&
                                                             world.grid().height >= kGenerationsPerVisit);
    return packsIntoBits(world) && isLargeEnough && countsOf(*world.transitionFrom(0));
}

std::unique_ptr<Engine> makeBitEngine(const Universe& start) {
    return std::make_unique<BitEngine>(start);
}

}  // namespace fragmill::life
