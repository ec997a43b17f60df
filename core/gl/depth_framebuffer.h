#pragma once

#include "core/gl/texture.h"

namespace fragmill::gl {

// A colour and a depth buffer, perhaps multisampled, for drawing geometry.
class DepthFramebuffer {
public:
    struct Shape {
        Size size;
        TextureFormat format;
        int samples;  // the device gives at least this many, or its most

        bool operator==(const Shape&) const = default;
    };

    explicit DepthFramebuffer(Shape shape);

    [[nodiscard]] Shape shape() const { return shape_; }
    void bind() const;
    void resolveInto(Texture& target) const;

private:
    Shape shape_;
    FramebufferHandle framebuffer_;
    RenderbufferHandle color_;
    RenderbufferHandle depth_;
};

}  // namespace fragmill::gl
