#pragma once

#include <string_view>

#include <glad/gles2.h>

namespace fragmill::gl {

// Throws if GL has recorded an error since the last check. `doing` completes "while ...".
void checkErrors(std::string_view doing);
void checkFramebuffer();

int integerOf(GLenum name);

}  // namespace fragmill::gl
