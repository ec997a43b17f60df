#pragma once

#include <optional>
#include <string_view>

#include "core/support/bytes.h"
#include "core/support/files.h"

namespace fragmill {

enum class Format { Png, Jpeg, WebP, Gif, Bmp, Tga, Hdr, Pnm, Psd };

// What the first bytes of a file say that it is.
struct Signature {
    std::string_view name;         // "PNG", "HEIC", ...
    std::optional<Format> format;  // empty for an image that we do not read
};

// Enough of a file for identify().
inline constexpr std::size_t kSignatureBytes = 512;

std::optional<Signature> identify(ByteView start);

// Whether the name alone marks a file as a picture, readable or not.
bool hasImageExtension(const Path& path);

// The format that "png", "JPG", ... asks us to write. Throws for any other.
Format writableFormat(std::string_view extension);

}  // namespace fragmill
