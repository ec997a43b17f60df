#include "core/golden/marks.h"

#include <algorithm>

namespace fragmill {

Image withMarks(const Image& strip, std::int64_t frames,
                const std::vector<shader_check::Inspection::Marks>& marks) {
    constexpr int kHatchSpacing = 12;
    constexpr Color kMagenta{1, 0, 1, 1};
    const std::int64_t height = strip.height() / frames;
    // A pass may have had another size than the frame.
    const auto isMarked = [&](int x, int y) {
        if (x < 0 || y < 0 || x >= strip.width() || y >= strip.height()) return false;
        return std::ranges::any_of(marks, [&](const shader_check::Inspection::Marks& drawn) {
            const std::int64_t row = y % height * drawn.size.height / height;
            const std::int64_t column = std::int64_t{x} * drawn.size.width / strip.width();
            return drawn.frame == y / height &&
                   drawn.pixels[static_cast<std::size_t>(row * drawn.size.width + column)];
        });
    };
    const auto isInside = [&](int x, int y) {
        return isMarked(x - 1, y) && isMarked(x + 1, y) && isMarked(x, y - 1) && isMarked(x, y + 1);
    };
    Image image(strip.size(), Depth::Bits8);
    for (int y = 0; y < strip.height(); ++y) {
        for (int x = 0; x < strip.width(); ++x) {
            const bool isDrawn = isMarked(x, y) && ((x + y) % kHatchSpacing == 0 || !isInside(x, y));
            image.setPixel(x, y, isDrawn ? kMagenta : strip.pixel(x, y));
        }
    }
    return image;
}

}  // namespace fragmill
