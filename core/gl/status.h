#pragma once

#include <string_view>

#include <glad/gles2.h>

namespace fragmill::gl {

// Throws if GL has recorded an error since the last check. `doing` completes "while ...".
void checkErrors(std::string_view doing);
void checkFramebuffer();

// `present` is the loader's flag for the extension. `purpose` completes "which ... needs".
void requireExtension(int present, std::string_view name, std::string_view purpose);

int integerOf(GLenum name);

}  // namespace fragmill::gl
