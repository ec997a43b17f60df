#include "core/pipeline/surface.h"

#include <algorithm>

namespace fragmill {

Size SurfaceShape::textureSize() const {
    return {layout == Layout::Packed ? divideRoundingUp(region.width, kPackedPixels) : region.width,
            region.height};
}

TextureFormat SurfaceShape::textureFormat() const {
    if (layout == Layout::Packed || layout == Layout::FloatBits) return TextureFormat::Rgba32Uint;
    if (depth == Depth::Bits8) return TextureFormat::Rgba8;
    return depth == Depth::Bits16 ? TextureFormat::Rgba16 : TextureFormat::Rgba32Float;
}

Layout fastestLayout(Depth depth) {
    return depth == Depth::Bits8 ? Layout::Packed : Layout::TopDown;
}

Surface upload(Executor& executor, const Image& image, Rect region, Layout layout) {
    return upload(executor, Rows::of(image),
                  {.picture = image.size(), .region = region, .depth = image.depth(), .layout = layout},
                  image.knownOpaque);
}

Surface upload(Executor& executor, const Rows& rows, const SurfaceShape& shape, bool knownOpaque) {
    const Rect region = shape.region;
    const TextureRef texture = executor.makeTexture(shape.textureSize(), shape.textureFormat());
    const bool flips = shape.layout == Layout::BottomUp;
    for (const Rows::Band& band : rows.bands()) {
        const int top = std::max(band.top, region.y);
        const int bottom = std::min(band.bottom(), region.bottom());
        const auto stride = static_cast<std::ptrdiff_t>(band.pixels.stride());
        const Rect area{0, flips ? region.bottom() - bottom : top - region.y, shape.textureSize().width,
                        bottom - top};
        Executor::write(texture, area, band.pixels.address(region.x, (flips ? bottom - 1 : top) - band.top),
                        flips ? -stride : stride);
    }
    return {.shape = shape, .texture = texture, .knownOpaque = knownOpaque};
}

void download(const Surface& surface, Image& band, int top) {
    const Rect area = surface.shape.region.moved(0, -top);
    Executor::download(surface.texture, Rect::of(surface.shape.textureSize()), band.address(area.x, area.y),
                       band.stride());
    if (surface.shape.layout != Layout::BottomUp) return;
    for (int upper = area.y, lower = area.bottom() - 1; upper < lower; ++upper, --lower) {
        std::swap_ranges(band.address(area.x, upper), band.address(area.right(), upper),
                         band.address(area.x, lower));
    }
}

Image download(const Surface& surface) {
    Image picture(surface.shape.picture, surface.shape.depth);
    download(surface, picture, 0);
    picture.knownOpaque = surface.knownOpaque;
    return picture;
}

Surface drawSurface(Executor& executor, const SurfaceShape& shape, Draw draw, bool knownOpaque) {
    Pass pass{.size = shape.textureSize(), .format = shape.textureFormat()};
    pass.draws.push_back(std::move(draw));
    return {.shape = shape, .texture = executor.run(pass), .knownOpaque = knownOpaque};
}

}  // namespace fragmill
