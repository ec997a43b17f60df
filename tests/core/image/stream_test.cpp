#include <fmt/format.h>

#include "core/image/read_ahead.h"
#include "core/image/resample.h"
#include "core/support/vector_width.h"
#include "tests/support/chance.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

TEST(ReadAheadWhile, KeepsThePictureAndGivesAnErrorAtItsOwnBand) {
    const Image image = noise({20, 200});
    const auto always = [] { return true; };
    EXPECT_TRUE(isIdentical(image, readAheadWhile(always, inUnevenBands(image, 1)).whole()));

    ImageStream damaged = readAheadWhile(always, streamFromBands({.size = {5, 9}}, [](int top, int) {
                                             if (top > 0) throw Error("cut short");
                                             return noise({5, 2});
                                         }));
    EXPECT_EQ(damaged.nextBand().height(), 2);
    EXPECT_EQ(errorOf([&] { damaged.nextBand(); }), "cut short");
}

TEST(InShortBands, CutsAWholePictureUp) {
    const Image image = clearImage({4000, 300}, Depth::Bits8);
    EXPECT_EQ(inShortBands(image.shared()).nextBand(300).height(), bandRowsFor(4000));
    const Image varied = noise({30000, 20});
    EXPECT_TRUE(isIdentical(varied, inShortBands(varied.shared()).whole()));
}

TEST(Resampled, GivesOnePictureWithVectorsOfEitherWidth) {
    Image image = noise({203, 151});
    const Resampling weights{lanczosWeights(203, 77), lanczosWeights(151, 190)};
    const Image withAlpha = resampled(image.shared(), weights).whole();
    image.knownOpaque = true;
    const Image wide = resampled(image.shared(), weights).whole();
    EXPECT_TRUE(isWithin(1.001, withAlpha, wide));
    const NarrowVectors narrow;
    EXPECT_TRUE(isIdentical(wide, resampled(inUnevenBands(image, 1), weights).whole()));
}

}  // namespace
}  // namespace fragmill::test
