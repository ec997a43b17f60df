#pragma once

#include <cstddef>

#include "core/gl/handle.h"
#include "core/gl/types.h"
#include "core/support/geometry.h"

namespace fragmill::gl {

struct FormatInfo {
    GLenum internalFormat;
    GLenum channels;
    GLenum type;
    std::size_t texelBytes;
};

// Throws if the device lacks the extension that the format needs.
FormatInfo describe(TextureFormat format);

// A texture with the framebuffer that draws into it.
class Texture {
public:
    Texture(Size size, TextureFormat format, TextureKind kind = TextureKind::Flat, int layers = 1);

    [[nodiscard]] Size size() const { return size_; }
    [[nodiscard]] TextureFormat format() const { return format_; }
    [[nodiscard]] std::size_t bytes() const;

    // `stride` is the bytes from one row to the next, a whole number of texels.
    void write(Rect area, const void* texels, std::size_t stride, int layer = 0);
    void read(Rect area, void* texels, std::size_t stride);

    // The sampler is the unit's own, so that two units can read one texture in different ways.
    void bindAsInput(int unit, const SamplerHandle& sampler, Sampling sampling);
    // Binds it for drawing, reading or both.
    void bindAsTarget(GLenum binding);
    // Attaches it to the framebuffer that is bound.
    void attachAs(GLenum attachment, int face = 0);

private:
    [[nodiscard]] GLenum targetOf(int face) const;

    GLenum binding_;
    Size size_;
    TextureFormat format_;
    TextureHandle texture_;
    FramebufferHandle framebuffer_;  // made on first use
    bool mipmapsAreCurrent_ = false;
};

}  // namespace fragmill::gl
