#include <algorithm>

#include "core/life/cells/combine.h"
#include "core/life/cells/dense_grids.h"
#include "core/life/picture/painter.h"

namespace fragmill::life {
namespace {

// The formula is the life step's, in shaders/life.glsl, and so are the pixels.
class HistoryPainter final : public Painter {
public:
    HistoryPainter(const Canvas& canvas, const QuadTree& start)
        : view_(canvas.view),
          image_(canvas.backdrop ? canvas.backdrop->clone() : withoutHistory(start, view_)) {
        image_.metadata = {};
    }

    Image paintAfter(RunningPattern& subject, std::int64_t generations) override {
        while (generations > 0) {
            const std::int64_t count = std::max<std::int64_t>(1, generations - kHistoryFade);
            const QuadTree before = clipped(subject.cells(), view_.shown);
            QuadTree births(before.store());
            subject.advance(count, count > 1 ? &births : nullptr);
            const QuadTree now = clipped(subject.cells(), view_.shown);
            births = count == 1 ? without(now, before) : clipped(births, view_.shown);
            withSampleType(image_.depth(), [&](auto sample) {
                paint(sample, united(births, without(before, now)), births, now);
            });
            generations -= count;
        }
        return image_.clone();
    }

    bool moveTo(const Viewport& view, const QuadTree& present) override {
        Image image = withoutHistory(present, view);
        const Box kept = view.cells.clippedTo(view_.cells);
        for (int y = 0; !kept.empty() && y < kept.height(); ++y) {
            const auto rowIn = [&](Image& picture, const Box& cells) {
                const Position at = kept.corner - cells.corner;
                return picture.address(static_cast<int>(at.x), static_cast<int>(at.y) + y);
            };
            std::copy_n(rowIn(image_, view_.cells),
                        static_cast<std::size_t>(kept.width()) * image.bytesPerPixel(),
                        rowIn(image, view.cells));
        }
        image_ = std::move(image);
        view_ = view;
        return true;
    }

private:
    static Image withoutHistory(const QuadTree& cells, const Viewport& view) {
        return imageOfIndices(ByteGrid(clipped(cells, view.shown), view.cells).states, view.cells.size(),
                              defaultColors(2));
    }

    template <typename Sample>
    void paint(Sample zero, const QuadTree& changed, const QuadTree& born, const QuadTree& alive) {
        const auto fade = toSample<Sample>(0.05);
        for (int y = 0; y < image_.height(); ++y) {
            const std::span<Sample> row = image_.row<Sample>(y);
            for (std::size_t at = 0; at < row.size(); at += Image::kChannels)
                row[at] = static_cast<Sample>(std::max(row[at], fade) - fade);
        }
        enum Channel : std::size_t { Red, Green, Blue };
        const auto set = [&](const QuadTree& cells, Channel channel, Sample value) {
            cells.forEachCell(view_.shown, [&](Position cell, CellState) {
                const Position at = cell - view_.cells.corner;
                const std::span<Sample> row = image_.row<Sample>(static_cast<int>(at.y));
                row[static_cast<std::size_t>(at.x) * Image::kChannels + channel] = value;
            });
        };
        const QuadTree gone = without(changed, alive);
        set(changed, Red, kFullScale<Sample>);
        set(gone, Green, zero);
        set(without(changed, gone), Green, kFullScale<Sample>);
        set(born, Blue, kFullScale<Sample>);
    }

    Viewport view_;
    Image image_;
};

}  // namespace

std::unique_ptr<Painter> makeHistoryPainter(const Canvas& canvas, const QuadTree& start) {
    return std::make_unique<HistoryPainter>(canvas, start);
}

}  // namespace fragmill::life
