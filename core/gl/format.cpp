#include "core/gl/format.h"

#include "core/gl/status.h"

namespace fragmill::gl {

TextureFormat storageFor(TextureFormat format) {
    return format == TextureFormat::Rgba16 && GLAD_GL_EXT_texture_norm16 == 0 ? TextureFormat::Rgba32Float
                                                                              : format;
}

FormatInfo describe(TextureFormat format) {
    switch (storageFor(format)) {
        case TextureFormat::Rgba8: return {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4};
        case TextureFormat::Rgba16: return {GL_RGBA16_EXT, GL_RGBA, GL_UNSIGNED_SHORT, 8};
        case TextureFormat::Rgba16Float: return {GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT, 8};
        case TextureFormat::Rgba32Float: return {GL_RGBA32F, GL_RGBA, GL_FLOAT, 16};
        case TextureFormat::Srgb8Alpha8: return {GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE, 4};
        case TextureFormat::Rgb10Alpha2: return {GL_RGB10_A2, GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, 4};
        case TextureFormat::R8: return {GL_R8, GL_RED, GL_UNSIGNED_BYTE, 1};
        case TextureFormat::Rg8: return {GL_RG8, GL_RG, GL_UNSIGNED_BYTE, 2};
        case TextureFormat::R16Float: return {GL_R16F, GL_RED, GL_HALF_FLOAT, 2};
        case TextureFormat::Rg16Float: return {GL_RG16F, GL_RG, GL_HALF_FLOAT, 4};
        case TextureFormat::R32Float: return {GL_R32F, GL_RED, GL_FLOAT, 4};
        case TextureFormat::Rg32Float: return {GL_RG32F, GL_RG, GL_FLOAT, 8};
        case TextureFormat::Rgba32Uint: break;
    }
    return {GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT, 16};
}

bool canFilter(TextureFormat format) {
    return describe(format).type != GL_FLOAT || GLAD_GL_OES_texture_float_linear != 0;
}

void requireDrawable(TextureFormat format) {
    const GLenum type = describe(format).type;
    if (type != GL_HALF_FLOAT && type != GL_FLOAT) return;
    requireExtension(GLAD_GL_EXT_color_buffer_float | GLAD_GL_ES_VERSION_3_2, "GL_EXT_color_buffer_float",
                     "drawing at more than 8 bits");
}

void requireBlendable(TextureFormat format) {
    if (storageFor(format) == TextureFormat::Rgba32Float)
        requireExtension(GLAD_GL_EXT_float_blend, "GL_EXT_float_blend", "blending at this depth");
}

}  // namespace fragmill::gl
