#pragma once

#include <gtest/gtest.h>

#include "core/image/image.h"
#include "core/pipeline/executor.h"

namespace fragmill::test {

enum class Alpha { Opaque, Varied };

// Seeded noise with smooth patches and hard edges, so that no symmetry can hide a mistake.
Image noise(Size size, Depth depth = Depth::Bits8, Alpha alpha = Alpha::Opaque, std::uint64_t seed = 1);
Image flat(Size size, Color color, Depth depth = Depth::Bits8);

// Every channel of every pixel is within `levels` 8-bit levels. It shares no code with `fragmill compare`.
testing::AssertionResult isWithin(double levels, const Image& expected, const Image& actual);
inline testing::AssertionResult isIdentical(const Image& expected, const Image& actual) {
    return isWithin(0, expected, actual);
}
testing::AssertionResult hasColor(const Image& image, int x, int y, Color expected, double levels = 1);

// One context for all the tests of a process. Where none starts, this throws and the test fails.
Executor& executor();
Image filtered(const Image& input, const std::vector<std::string>& steps);
Image rendered(const std::string& source, std::optional<Size> size = {}, double seconds = 0);

}  // namespace fragmill::test
