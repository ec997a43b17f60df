#include "core/compare/forgive.h"

#include "core/image/convert.h"

namespace fragmill {
namespace {

// Whether `color` could be a blend of what meets at this pixel of the image: there is an edge, and no channel
// goes beyond those around it.
bool blendsAnEdgeOf(const Image& image, int x, int y, const Color& color, double slack) {
    constexpr double kLeastContrast = 16 / 255.0;
    const Rect around = Rect{x - 1, y - 1, 3, 3}.clippedTo(Rect::of(image.size()));
    Color least = image.pixel(x, y);
    Color most = least;
    for (int i = 0; i < around.size().area(); ++i) {
        const Color neighbour = image.pixel(around.x + i % around.width, around.y + i / around.width);
        for (std::size_t c = 0; c < neighbour.size(); ++c) {
            least[c] = std::min(least[c], neighbour[c]);
            most[c] = std::max(most[c], neighbour[c]);
        }
    }
    bool isEdge = false;
    for (std::size_t c = 0; c < color.size(); ++c) {
        if (color[c] < least[c] - slack || color[c] > most[c] + slack) return false;
        isEdge = isEdge || most[c] - least[c] >= kLeastContrast;
    }
    return isEdge;
}

}  // namespace

Forgiven forgive(const Image& expected, const Image& actual, const Tolerance& tolerance) {
    if (!(tolerance.ignoresAntialiasing || tolerance.ignoresInvisible) || expected.size() != actual.size())
        return {actual.shared()};
    const double slack = tolerance.levels / Tolerance::kMostLevels;
    Image result = actual.depth() < expected.depth() ? convertedTo(expected.depth(), actual) : actual.clone();
    result.knownOpaque = false;
    std::int64_t pixels = 0;
    for (int y = 0; y < actual.height(); ++y) {
        for (int x = 0; x < actual.width(); ++x) {
            const Color wanted = expected.pixel(x, y);
            const Color got = actual.pixel(x, y);
            if (wanted == got) continue;
            const bool isInvisible = tolerance.ignoresInvisible && wanted[3] == 0 && got[3] == 0;
            if (isInvisible || (tolerance.ignoresAntialiasing && blendsAnEdgeOf(expected, x, y, got, slack) &&
                                blendsAnEdgeOf(actual, x, y, wanted, slack))) {
                result.setPixel(x, y, wanted);
                ++pixels;
            }
        }
    }
    return {std::move(result), pixels};
}

}  // namespace fragmill
