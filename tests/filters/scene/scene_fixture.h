#pragma once

#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {

// 100 x 100 pixels, where a unit is a pixel: the point (x, y) is at pixel (50 + x, 50 - y).
inline constexpr std::string_view kPixelCamera =
    "size = [100, 100]\ncamera = { type = 'orthographic', eye = [0, 0, 200], height = 100 }\n";

inline constexpr Color kBlack{0, 0, 0, 1};
inline constexpr Color kWhite{1, 1, 1, 1};
inline constexpr Color kRed{1, 0, 0, 1};
inline constexpr Color kBlue{0, 0, 1, 1};

class SceneFixture : public Sandbox {
protected:
    static Image draw(std::string_view scene, double seconds = 0) {
        write("scene.toml", scene);
        return rendered("scene.toml", {}, seconds);
    }

    // `shapes` and `lights` are lists of inline tables.
    static Image drawFlat(std::string_view shapes, std::string_view lights = "", double seconds = 0) {
        return draw(fmt::format("{}light = [{}]\nshape = [{}]", kPixelCamera, lights, shapes), seconds);
    }

    // In pixels: the sum of the red channel.
    static double redArea(const Image& image) {
        double sum = 0;
        for (int i = 0; i < image.size().area(); ++i) {
            sum += image.pixel(i % image.width(), i / image.width())[0];
        }
        return sum;
    }
};

}  // namespace fragmill::test
