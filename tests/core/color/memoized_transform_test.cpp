#include "core/color/conversion.h"
#include "core/color/profile.h"
#include "core/image/convert.h"
#include "tests/support/images.h"

namespace fragmill::test {
namespace {

Image inAdobeRgb(const Image& image) {
    return convertedToProfile(image.shared(), adobeRgbProfile(), RunContext::silent()).whole();
}

// A small picture goes straight through Little CMS. Noise fills each entry with several colours in turn.
TEST(MemoizedTransform, GivesWhatLittleCmsDoesForEachPart) {
    Image image = noise({700, 1000}, Depth::Bits8, Alpha::Varied);
    image.setPixel(0, 0, {0, 0, 0, 0});
    paste(cropped(image, {0, 0, 700, 100}), image, 900);
    const Image whole = inAdobeRgb(image);
    for (int top = 0; top < image.height(); top += 100) {
        const Rect part{0, top, image.width(), 100};
        EXPECT_TRUE(isIdentical(inAdobeRgb(cropped(image, part)), cropped(whole, part))) << top;
    }
}

}  // namespace
}  // namespace fragmill::test
