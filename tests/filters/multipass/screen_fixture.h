#pragma once

#include <gmock/gmock.h>

#include "tests/support/images.h"
#include "tests/support/sandbox.h"

// What the tests of RetroArch's and mpv's shaders share.
namespace fragmill::test {

class ScreenShaders : public Sandbox {
protected:
    // Each pixel of `picture` becomes a block of this size.
    static Image magnified(const Image& picture, Size block) {
        Image result({picture.width() * block.width, picture.height() * block.height}, picture.depth());
        for (int y = 0; y < result.height(); ++y) {
            for (int x = 0; x < result.width(); ++x)
                result.setPixel(x, y, picture.pixel(x / block.width, y / block.height));
        }
        return result;
    }

    static std::string problemWith(const std::vector<std::string>& steps) {
        return errorOf([&] { filtered(flat({2, 2}, {0, 0, 0, 1}), steps); });
    }
};

}  // namespace fragmill::test
