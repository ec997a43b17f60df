#pragma once

#include <cstddef>

#include <glad/gles2.h>

#include "core/gl/types.h"

namespace fragmill::gl {

struct FormatInfo {
    GLenum internalFormat;
    GLenum channels;
    GLenum type;
    std::size_t texelBytes;
};

// The format itself, or what this device keeps it as: floats, where it has no 16-bit integers.
TextureFormat storageFor(TextureFormat format);

// Of a format's storage.
FormatInfo describe(TextureFormat format);

// Whether the device interpolates between texels of this format.
bool canFilter(TextureFormat format);

// Both throw if the device cannot.
void requireDrawable(TextureFormat format);
void requireBlendable(TextureFormat format);

}  // namespace fragmill::gl
