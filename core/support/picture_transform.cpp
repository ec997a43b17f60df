#include "core/support/picture_transform.h"

#include <cmath>
#include <numbers>
#include <utility>

namespace fragmill {

Reorientation Reorientation::undoing(int exifOrientation) {
    switch (exifOrientation) {
        case 2: return {.mirrorsX = true};
        case 3: return {.mirrorsX = true, .mirrorsY = true};
        case 4: return {.mirrorsY = true};
        case 5: return {.transposes = true};
        case 6: return {.transposes = true, .mirrorsY = true};
        case 7: return {.transposes = true, .mirrorsX = true, .mirrorsY = true};
        case 8: return {.transposes = true, .mirrorsX = true};
        default: return {};
    }
}

Rect Reorientation::footprint(Rect output, Size input) const {
    const Rect read = transposes ? Rect{output.y, output.x, output.height, output.width} : output;
    return {mirrorsX ? input.width - read.right() : read.x, mirrorsY ? input.height - read.bottom() : read.y,
            read.width, read.height};
}

PictureTransform PictureTransform::cropping(Size input, Rect window) {
    PictureTransform transform(input, window.size());
    transform.origin_ = {-static_cast<double>(window.x), -static_cast<double>(window.y)};
    return transform;
}

PictureTransform PictureTransform::scaling(Size input, Size output) {
    const double across = static_cast<double>(output.width) / input.width;
    const double down = static_cast<double>(output.height) / input.height;
    PictureTransform transform(input, output);
    transform.xAxis_ = {across, 0};
    transform.yAxis_ = {0, down};

    const bool keepsProportions = std::abs(input.height * across - output.height) < 1 ||
                                  std::abs(input.width * down - output.width) < 1;
    if (keepsProportions) return transform;
    // The axis that changes less is taken as the one that was not stretched.
    const bool stretchesAcross = std::abs(std::log(across)) > std::abs(std::log(down));
    transform.stretch_ = stretchesAcross ? Stretch{.x = across / down} : Stretch{.y = down / across};
    return transform;
}

PictureTransform PictureTransform::reorienting(Size input, Reorientation how) {
    PictureTransform transform(input, how.outputSize(input));
    if (how.mirrorsX) {
        transform.origin_.x = input.width;
        transform.xAxis_.x = -1;
    }
    if (how.mirrorsY) {
        transform.origin_.y = input.height;
        transform.yAxis_.y = -1;
    }
    if (how.transposes) {
        for (PicturePoint* part : {&transform.origin_, &transform.xAxis_, &transform.yAxis_})
            std::swap(part->x, part->y);
    }
    return transform;
}

PictureTransform PictureTransform::rotating(Size input, Size output, double degrees) {
    const double radians = degrees * std::numbers::pi / 180;
    PictureTransform transform(input, output);
    transform.xAxis_ = {std::cos(radians), std::sin(radians)};
    transform.yAxis_ = {-std::sin(radians), std::cos(radians)};
    const PicturePoint centre = transform.map({input.width / 2.0, input.height / 2.0});
    transform.origin_ = {output.width / 2.0 - centre.x, output.height / 2.0 - centre.y};
    return transform;
}

PicturePoint PictureTransform::map(PicturePoint point) const {
    return {origin_.x + point.x * xAxis_.x + point.y * yAxis_.x,
            origin_.y + point.x * xAxis_.y + point.y * yAxis_.y};
}

bool PictureTransform::swapsAxes() const {
    return std::abs(xAxis_.y) > std::abs(xAxis_.x);
}

}  // namespace fragmill
