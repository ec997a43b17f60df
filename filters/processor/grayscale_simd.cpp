#include "core/support/simd.h"
#include "filters/processor/grayscale.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "filters/processor/grayscale_simd.cpp"
#include <hwy/foreach_target.h>

#include "filters/processor/shader_arithmetic-inl.h"

HWY_BEFORE_NAMESPACE();
namespace fragmill::HWY_NAMESPACE {
namespace {

Image grayscaleBand(const Image& band) {
    Image grey(band.size(), Depth::Bits8);
    const int width = band.width();
    for (int y = 0; y < band.height(); ++y) {
        const std::uint8_t* source = band.address(0, y);
        std::uint8_t* target = grey.address(0, y);
        for (int x = 0; x < width; x += kVectorPixels) {
            const Channels samples = loadSamples<std::uint8_t>(source, x, width);
            const Channels color = fetched<std::uint8_t>(samples);
            // Mesa adds up a dot product from its last term.
            const Floats luma =
                color[2] * splat(0.114F) + color[1] * splat(0.587F) + color[0] * splat(0.299F);
            Channels result = written<std::uint8_t>({luma, luma, luma, luma});
            result[kAlpha] = samples[kAlpha];
            storeSamples<std::uint8_t>(result, target, x, width);
        }
    }
    return grey;
}

}  // namespace
}  // namespace fragmill::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace fragmill {

ImageStream grayscaleAsLlvmpipe(ImageStream picture) {
    return mapBands(inShortBands(std::move(picture)), FRAGMILL_DISPATCH(grayscaleBand));
}

}  // namespace fragmill
#endif
