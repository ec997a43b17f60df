#include "core/life/picture/hexagons.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/life/cells/measure.h"
#include "core/life/cells/quad_tree_builder.h"
#include "core/support/error.h"

namespace fragmill::life {
namespace {

// A hexagon near a pixel.
struct NearCell {
    int column;
    int row;
    double squaredDistance;  // to its centre, in widths of a hexagon
};

class HexagonShader {
public:
    HexagonShader(Image cells, const Viewport& view, std::optional<Color> grid)
        : cells_(std::move(cells)), view_(view), grid_(grid) {}

    // The edge between a pixel's two nearest centres lies half way between them.
    [[nodiscard]] Color colorAt(int x, int y) const {
        const auto [own, other] = nearestTo(x, y);
        const double pixelsToEdge = (other.squaredDistance - own.squaredDistance) / 2 * view_.pixelsPerCell;
        const Color color = cells_.pixel(own.column, own.row);
        if (grid_) return mixed(color, *grid_, std::max(0.0, 1 - pixelsToEdge));
        return pixelsToEdge < 0.5 ? mixed(color, cells_.pixel(other.column, other.row), 0.5 - pixelsToEdge)
                                  : color;
    }

private:
    [[nodiscard]] std::pair<NearCell, NearCell> nearestTo(int x, int y) const {
        // Every other row is half a cell to the left, so the middle of the columns is a quarter of one to the
        // left.
        const double scale = view_.pixelsPerCell;
        const double across =
            (x + 0.5 - view_.picture.width / 2.0) / scale + (cells_.width() - 1) / 2.0 - 0.25;
        const double down =
            (y + 0.5 - view_.picture.height / 2.0) / (scale * kHexagonPitch) + (cells_.height() - 1) / 2.0;
        std::array<NearCell, 4> near{};
        for (std::size_t i = 0; i < near.size(); ++i) {
            const int row = static_cast<int>(down) + static_cast<int>(i / 2);
            const double inRow = across + ((view_.cells.corner.y + row) % 2 != 0 ? 0.5 : 0);
            const int column = static_cast<int>(inRow) + static_cast<int>(i % 2);
            const double dy = (down - row) * kHexagonPitch;
            near[i] = {column, row, (inRow - column) * (inRow - column) + dy * dy};
        }
        std::ranges::sort(near, {}, &NearCell::squaredDistance);
        return {near[0], near[1]};
    }

    Image cells_;
    Viewport view_;
    std::optional<Color> grid_;
};

}  // namespace

QuadTree staggered(const QuadTree& cells) {
    constexpr std::int64_t kMostHexagons = 1 << 26;
    if (populationOf(cells) > kMostHexagons)
        throw Error("the pattern has more than the limit of {} cells for a picture of hexagons",
                    kMostHexagons);
    QuadTreeBuilder moved;
    cells.forEachRow([&](std::int64_t y, std::span<const QuadTree::Run> runs) {
        for (const QuadTree::Run& run : runs) moved.addRun({run.x - (y >> 1), y}, run.length, run.state);
    });
    return moved.finish(cells.store());
}

Box staggered(const Box& box) {
    return {{box.corner.x - ((box.end.y - 1) >> 1), box.corner.y},
            {box.end.x - (box.corner.y >> 1), box.end.y}};
}

ImageStream asHexagons(Image cells, const Viewport& view, std::optional<Color> grid) {
    const Depth depth = cells.depth();
    ImageHeader header{view.picture, depth, cells.metadata, cells.knownOpaque};
    const auto shader = std::make_shared<const HexagonShader>(std::move(cells), view, grid);
    return streamFromBands(std::move(header), [shader, depth, width = view.picture.width](int top, int rows) {
        Image band({width, rows}, depth);
        for (int y = 0; y < rows; ++y) {
            for (int x = 0; x < width; ++x) band.setPixel(x, y, shader->colorAt(x, top + y));
        }
        return band;
    });
}

}  // namespace fragmill::life
