#include "filters/host/host_texture.h"

#include "core/image/codec.h"
#include "core/image/convert.h"
#include "core/support/error.h"
#include "filters/kernel/kernel_stage.h"

namespace fragmill {

Surface asHostTexture(Executor& executor, const Surface& picture, Layout rows, AlphaConvention alpha) {
    SurfaceShape shape = picture.shape;
    shape.layout = rows;
    const bool premultiplies = alpha == AlphaConvention::Premultiplied && !picture.knownOpaque;
    // In eight bits, premultiplying would lose the colour of faint pixels.
    if (premultiplies) shape.depth = shape.depth == Depth::Bits8 ? Depth::Bits16 : Depth::Float;
    return converted(executor, picture, shape,
                     premultiplies ? AlphaConversion::Premultiply : AlphaConversion::None);
}

ImageTexture::ImageTexture(const Path& path, std::int64_t maxPixels)
    : path_(path), image_(essential([&] { return readImage(path, maxPixels); })) {
    image_.knownOpaque = fragmill::isOpaque(image_);
}

const TextureRef& ImageTexture::texture(Executor& executor, Layout rows, AlphaConvention alpha) const {
    TextureRef& texture = uploaded_[{rows, alpha}];
    if (!texture) {
        texture = about(nameOf(path_), [&] {
            return asHostTexture(executor, upload(executor, image_, Rect::of(size()), rows), rows, alpha)
                .texture;
        });
    }
    return texture;
}

}  // namespace fragmill
