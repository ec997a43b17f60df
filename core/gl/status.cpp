#include "core/gl/status.h"

#include "core/support/error.h"

namespace fragmill::gl {

void checkErrors(std::string_view doing) {
    const GLenum error = glGetError();
    if (error == GL_NO_ERROR) return;
    if (error == GL_OUT_OF_MEMORY) {
        throw Error("the GL device ran out of memory while {}; try a smaller image", doing);
    }
    throw Error("GL error 0x{:04X} while {}", error, doing);
}

void checkFramebuffer() {
    checkErrors("preparing a framebuffer");
    const GLenum status = glCheckFramebufferStatus(GL_FRAMEBUFFER);
    if (status != GL_FRAMEBUFFER_COMPLETE) {
        throw Error(
            "the GL device cannot draw into this framebuffer (status 0x{:04X}); try --device software",
            status);
    }
}

int integerOf(GLenum name) {
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

}  // namespace fragmill::gl
