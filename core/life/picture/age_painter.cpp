#include <algorithm>
#include <cmath>

#include "core/life/cells/dense_grids.h"
#include "core/life/picture/painter.h"

namespace fragmill::life {
namespace {

// A cell's mark is 0 if it is long dead, up to kTrail while its trail fades, and above that by its age.
constexpr int kTrail = 40;
constexpr int kOldAge = 40;

std::vector<Color> marksPalette(const std::vector<Color>& given) {
    constexpr double kFreshTrail = 0.55;
    std::vector<Color> stops{colorOfBytes(11, 13, 33), colorOfBytes(255, 246, 214),
                             colorOfBytes(255, 184, 77), colorOfBytes(255, 94, 120),
                             colorOfBytes(84, 214, 232)};
    if (given.size() > 1) stops = given;
    if (!given.empty()) stops[0] = given[0];
    const Color trail = given.size() > 1 ? stops[1 + (stops.size() - 1) / 2] : colorOfBytes(150, 70, 235);
    std::vector<Color> palette;
    for (int mark = 0; mark <= kTrail; ++mark)
        palette.push_back(
            mixed(stops[0], trail, kFreshTrail * std::pow(static_cast<double>(mark) / kTrail, 2)));
    // Most cells die young, so the first generations get most of the colours.
    const std::vector<Color> ramp = gradient(std::span(stops).subspan(1), 256);
    for (int age = 1; age <= kOldAge; ++age)
        palette.push_back(ramp[static_cast<std::size_t>(255 * std::log(age) / std::log(kOldAge))]);
    return palette;
}

class AgePainter final : public Painter {
public:
    explicit AgePainter(const Canvas& canvas)
        : view_(canvas.view), size_(canvas.size()), palette_(marksPalette(canvas.colors)) {}

    // No mark depends on what happened longer ago than its memory, so all before that is skipped.
    Image paintAfter(RunningPattern& subject, std::int64_t generations) override {
        constexpr std::int64_t kMemory = std::max(kTrail, kOldAge);
        if (marks_.empty() || generations > kMemory) {
            subject.advance(generations - std::min(generations, kMemory), nullptr);
            marks_.assign(static_cast<std::size_t>(size_.area()), 0);
            mark(subject.cells());
        }
        for (std::int64_t i = 0; i < std::min(generations, kMemory); ++i) {
            subject.advance(1, nullptr);
            mark(subject.cells());
        }
        return imageOfIndices(marks_, size_, palette_);
    }

    bool moveTo(const Viewport& view, const QuadTree& /*present*/) override {
        ByteGrid old(view_.cells);
        old.states = std::move(marks_);
        ByteGrid marks(view.cells);
        marks.copy(old, view.cells.clippedTo(view_.cells));
        marks_ = std::move(marks.states);
        view_ = view;
        size_ = view.cells.size();
        return true;
    }

private:
    void mark(const QuadTree& cells) {
        ByteGrid now(view_.cells);
        cells.forEachCell(view_.shown, [&](Position cell, CellState state) { now.at(cell) = state; });
        std::ranges::transform(marks_, now.states, marks_.begin(), [](int mark, CellState state) {
            return static_cast<CellState>(state != 0 ? std::clamp(mark + 1, kTrail + 1, kTrail + kOldAge)
                                                     : std::clamp(mark - 1, 0, kTrail));
        });
    }

    Viewport view_;
    Size size_;
    std::vector<Color> palette_;
    std::vector<CellState> marks_;
};

}  // namespace

std::unique_ptr<Painter> makeAgePainter(const Canvas& canvas) {
    return std::make_unique<AgePainter>(canvas);
}

}  // namespace fragmill::life
