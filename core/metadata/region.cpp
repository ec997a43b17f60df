#include "core/metadata/region.h"

#include <algorithm>
#include <cmath>

namespace fragmill {

std::optional<RegionBox> boxAfter(const PictureTransform& transform, const RegionBox& box) {
    const Size input = transform.inputSize();
    const Size output = transform.outputSize();
    RegionBox around{HUGE_VAL, HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
    for (const double x : {box.left, box.right}) {
        for (const double y : {box.top, box.bottom}) {
            const PicturePoint corner = transform.map({x * input.width, y * input.height});
            around.left = std::min(around.left, corner.x / output.width);
            around.right = std::max(around.right, corner.x / output.width);
            around.top = std::min(around.top, corner.y / output.height);
            around.bottom = std::max(around.bottom, corner.y / output.height);
        }
    }
    const RegionBox inside{std::max(around.left, 0.0), std::max(around.top, 0.0), std::min(around.right, 1.0),
                           std::min(around.bottom, 1.0)};
    // A rectangle that only touches an edge shows nothing, but a point may lie on one.
    constexpr double kSliver = 1e-6;
    const double least = box.left < box.right && box.top < box.bottom ? kSliver : -kSliver;
    if (inside.right - inside.left > least && inside.bottom - inside.top > least) return inside;
    return std::nullopt;
}

double circleScaleOf(const PictureTransform& transform) {
    const PicturePoint origin = transform.map({0, 0});
    const auto lengthOf = [&](PicturePoint step) {
        const PicturePoint end = transform.map(step);
        return std::hypot(end.x - origin.x, end.y - origin.y);
    };
    return std::sqrt(lengthOf({1, 0}) * lengthOf({0, 1}));
}

}  // namespace fragmill
