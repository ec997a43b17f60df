#include "core/gl/texture.h"

#include <array>
#include <utility>

#include "core/gl/status.h"
#include "core/support/error.h"

namespace fragmill::gl {
namespace {

constexpr std::array<GLenum, 3> kBindings{GL_TEXTURE_2D, GL_TEXTURE_CUBE_MAP, GL_TEXTURE_3D};
constexpr std::array<GLint, 3> kWraps{GL_CLAMP_TO_EDGE, GL_REPEAT, GL_MIRRORED_REPEAT};

void requireExtension(int present, std::string_view name, std::string_view purpose) {
    if (present == 0) {
        throw Error("this GL device lacks {}, which {} needs; try --device software", name, purpose);
    }
}

GLint minifyingFilter(Sampling::Filter filter) {
    switch (filter) {
        case Sampling::Filter::Nearest: return GL_NEAREST;
        case Sampling::Filter::Linear: return GL_LINEAR;
        case Sampling::Filter::Trilinear: break;
    }
    return GL_LINEAR_MIPMAP_LINEAR;
}

}  // namespace

FormatInfo describe(TextureFormat format) {
    switch (format) {
        case TextureFormat::Rgba8: return {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4};
        case TextureFormat::Rgba16:
            requireExtension(GLAD_GL_EXT_texture_norm16, "GL_EXT_texture_norm16", "a depth of 16");
            return {GL_RGBA16_EXT, GL_RGBA, GL_UNSIGNED_SHORT, 8};
        case TextureFormat::Rgba16Float: return {GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT, 8};
        case TextureFormat::Rgba32Float: return {GL_RGBA32F, GL_RGBA, GL_FLOAT, 16};
        case TextureFormat::Rgba32Uint: break;
    }
    return {GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT, 16};
}

Texture::Texture(Size size, TextureFormat format, TextureKind kind, int layers)
    : binding_(kBindings.at(static_cast<std::size_t>(kind))),
      size_(size),
      format_(format),
      texture_(generate(glGenTextures)) {
    const FormatInfo info = describe(format);
    const auto internalFormat = static_cast<GLint>(info.internalFormat);
    glBindTexture(binding_, texture_.id());
    glTexParameteri(binding_, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    if (kind == TextureKind::Volume) {
        glTexImage3D(binding_, 0, internalFormat, size.width, size.height, layers, 0, info.channels,
                     info.type, nullptr);
    }
    for (int face = 0; face < layers && kind != TextureKind::Volume; ++face) {
        glTexImage2D(targetOf(face), 0, internalFormat, size.width, size.height, 0, info.channels, info.type,
                     nullptr);
    }
    checkErrors(fmt::format("making a texture of {}", toString(size)));
}

std::size_t Texture::bytes() const {
    return static_cast<std::size_t>(size_.area()) * describe(format_).texelBytes;
}

GLenum Texture::targetOf(int face) const {
    return binding_ == GL_TEXTURE_CUBE_MAP ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + static_cast<GLenum>(face)
                                           : binding_;
}

void Texture::write(Rect area, const void* texels, std::size_t stride, int layer) {
    const FormatInfo info = describe(format_);
    glBindTexture(binding_, texture_.id());
    glPixelStorei(GL_UNPACK_ROW_LENGTH, static_cast<GLint>(stride / info.texelBytes));
    if (binding_ == GL_TEXTURE_3D) {
        glTexSubImage3D(binding_, 0, area.x, area.y, layer, area.width, area.height, 1, info.channels,
                        info.type, texels);
    } else {
        glTexSubImage2D(targetOf(layer), 0, area.x, area.y, area.width, area.height, info.channels, info.type,
                        texels);
    }
    mipmapsAreCurrent_ = false;
    checkErrors("uploading");
}

void Texture::read(Rect area, void* texels, std::size_t stride) {
    const FormatInfo info = describe(format_);
    bindAsTarget(GL_FRAMEBUFFER);
    glPixelStorei(GL_PACK_ROW_LENGTH, static_cast<GLint>(stride / info.texelBytes));
    glReadPixels(area.x, area.y, area.width, area.height, info.channels, info.type, texels);
    checkErrors("reading back");
}

void Texture::bindAsInput(int unit, const SamplerHandle& sampler, Sampling sampling) {
    const bool interpolates = sampling.filter != Sampling::Filter::Nearest;
    if (interpolates && format_ == TextureFormat::Rgba32Float) {
        requireExtension(GLAD_GL_OES_texture_float_linear, "GL_OES_texture_float_linear",
                         "this shader at float depth");
    }
    glActiveTexture(GL_TEXTURE0 + static_cast<GLenum>(unit));
    glBindTexture(binding_, texture_.id());
    glSamplerParameteri(sampler.id(), GL_TEXTURE_MIN_FILTER, minifyingFilter(sampling.filter));
    glSamplerParameteri(sampler.id(), GL_TEXTURE_MAG_FILTER, interpolates ? GL_LINEAR : GL_NEAREST);
    for (const GLenum axis : std::array<GLenum, 3>{GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R}) {
        glSamplerParameteri(sampler.id(), axis, kWraps.at(static_cast<std::size_t>(sampling.wrap)));
    }
    if (sampling.filter == Sampling::Filter::Trilinear && !std::exchange(mipmapsAreCurrent_, true))
        glGenerateMipmap(binding_);
}

void Texture::attachAs(GLenum attachment, int face) {
    if (format_ == TextureFormat::Rgba16Float || format_ == TextureFormat::Rgba32Float) {
        requireExtension(GLAD_GL_EXT_color_buffer_float | GLAD_GL_ES_VERSION_3_2, "GL_EXT_color_buffer_float",
                         "this step");
    }
    mipmapsAreCurrent_ = false;
    glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, targetOf(face), texture_.id(), 0);
}

void Texture::bindAsTarget(GLenum binding) {
    mipmapsAreCurrent_ = false;
    if (framebuffer_.id() == 0) {
        const auto reading = static_cast<GLuint>(integerOf(GL_READ_FRAMEBUFFER_BINDING));
        FramebufferHandle framebuffer(generate(glGenFramebuffers));
        glBindFramebuffer(GL_FRAMEBUFFER, framebuffer.id());
        attachAs(GL_COLOR_ATTACHMENT0);
        checkFramebuffer();
        glBindFramebuffer(GL_READ_FRAMEBUFFER, reading);
        framebuffer_ = std::move(framebuffer);
    }
    glBindFramebuffer(binding, framebuffer_.id());
}

}  // namespace fragmill::gl
