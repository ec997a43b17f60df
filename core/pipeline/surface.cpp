#include "core/pipeline/surface.h"

namespace fragmill {

Size SurfaceShape::textureSize() const {
    return {layout == Layout::Packed ? divideRoundingUp(region.width, kPackedPixels) : region.width,
            region.height};
}

TextureFormat SurfaceShape::textureFormat() const {
    if (layout == Layout::Packed) return TextureFormat::Rgba32Uint;
    if (depth == Depth::Bits8) return TextureFormat::Rgba8;
    return depth == Depth::Bits16 ? TextureFormat::Rgba16 : TextureFormat::Rgba32Float;
}

Layout fastestLayout(Depth depth) {
    return depth == Depth::Bits8 ? Layout::Packed : Layout::TopDown;
}

Surface upload(Executor& executor, const Image& image, Rect region, Layout layout) {
    const SurfaceShape shape{image.size(), region, image.depth(), layout};
    const bool flips = layout == Layout::BottomUp;
    const auto stride = static_cast<std::ptrdiff_t>(image.stride());
    const std::uint8_t* firstRow = image.address(region.x, flips ? region.bottom() - 1 : region.y);
    return {shape,
            executor.uploadTexture(shape.textureSize(), shape.textureFormat(), firstRow,
                                   flips ? -stride : stride),
            image.knownOpaque};
}

void download(const Surface& surface, Image& picture) {
    const Rect region = surface.shape.region;
    Executor::download(surface.texture, Rect::of(surface.shape.textureSize()),
                       picture.address(region.x, region.y), picture.stride());
    picture.knownOpaque = surface.knownOpaque;
    if (surface.shape.layout != Layout::BottomUp) return;
    for (int top = region.y, bottom = region.bottom() - 1; top < bottom; ++top, --bottom) {
        std::swap_ranges(picture.address(region.x, top), picture.address(region.right(), top),
                         picture.address(region.x, bottom));
    }
}

Image download(const Surface& surface) {
    Image picture(surface.shape.picture, surface.shape.depth);
    download(surface, picture);
    return picture;
}

}  // namespace fragmill
