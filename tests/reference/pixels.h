#pragma once

#include <functional>

#include "core/image/image.h"

// What the references share.
namespace fragmill::reference {

inline double luma(const Color& c) {
    return 0.299 * c[0] + 0.587 * c[1] + 0.114 * c[2];
}

inline double mix(double a, double b, double share) {
    return a + (b - a) * share;
}

inline Color at(const Image& image, int x, int y) {
    return image.pixel(std::clamp(x, 0, image.width() - 1), std::clamp(y, 0, image.height() - 1));
}

inline bool isInside(const Image& image, int x, int y) {
    return x >= 0 && y >= 0 && x < image.width() && y < image.height();
}

inline Image generate(Size size, Depth depth, const std::function<Color(int, int)>& color) {
    Image result(size, depth);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            Color value = color(x, y);
            for (double& channel : value) channel = std::clamp(channel, 0.0, 1.0);
            result.setPixel(x, y, value);
        }
    }
    return result;
}

// Alpha passes through.
inline Image perChannel(const Image& image, const std::function<double(int, int, std::size_t)>& channel) {
    return generate(image.size(), image.depth(), [&](int x, int y) {
        return Color{channel(x, y, 0), channel(x, y, 1), channel(x, y, 2), image.pixel(x, y)[3]};
    });
}

}  // namespace fragmill::reference
