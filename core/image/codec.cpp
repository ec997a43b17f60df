#include "core/image/codec.h"

#include "core/image/convert.h"
#include "core/image/gif.h"
#include "core/image/jpeg.h"
#include "core/image/png.h"
#include "core/image/stb.h"
#include "core/image/webp.h"
#include "core/support/error.h"
#include "core/support/log.h"
#include "core/support/output_file.h"

namespace fragmill {
namespace {

Decoded decodeAs(Format format, ByteView file, std::int64_t maxPixels) {
    switch (format) {
        case Format::Png: return decodePng(file, maxPixels);
        case Format::Jpeg: return decodeJpeg(file, maxPixels);
        case Format::WebP: return decodeWebP(file, maxPixels);
        case Format::Gif:
            return {.image = decodeWithStb(file, format, maxPixels), .isAnimation = isAnimatedGif(file)};
        default: return {.image = decodeWithStb(file, format, maxPixels)};
    }
}

bool holdsProfile(Format format) {
    return format == Format::Png || format == Format::Jpeg || format == Format::WebP;
}

}  // namespace

Decoded decodeImage(ByteView file, std::int64_t maxPixels) {
    if (file.empty()) throw Error("the file is empty");
    const auto signature = identify(file);
    if (!signature) {
        throw Error("not an image: fragmill reads PNG, JPEG, WebP, GIF, BMP, TGA, PNM, PSD and HDR");
    }
    if (!signature->format) {
        throw Error("fragmill does not read {}; convert it to PNG or JPEG first", signature->name);
    }
    Decoded decoded = decodeAs(*signature->format, file, maxPixels);
    decoded.image = upright(std::move(decoded.image), std::exchange(decoded.orientation, 1));
    return decoded;
}

void encodeImage(const Image& image, Format format, const EncodeOptions& options, ByteSink& sink) {
    switch (format) {
        case Format::Png: return encodePng(image, options, sink);
        case Format::Jpeg: return encodeJpeg(image, options, sink);
        case Format::WebP: return encodeWebP(image, options, sink);
        case Format::Gif: return encodeGif(image, sink);
        default: return encodeWithStb(image, format, options, sink);
    }
}

Image loadImage(ByteView file, const Path& path, std::int64_t maxPixels, OnAnimation onAnimation) {
    Decoded decoded = about(nameOf(path), [&] { return decodeImage(file, maxPixels); });
    if (decoded.isAnimation && onAnimation == OnAnimation::Fail) {
        throw Error("{}: an animation; replacing it with its first frame would lose the rest", nameOf(path));
    }
    if (decoded.isAnimation) log::warn("{}: an animation; only its first frame was used", nameOf(path));
    return std::move(decoded.image);
}

Image readImage(const Path& path, std::int64_t maxPixels, OnAnimation onAnimation) {
    return loadImage(readFile(path, limits::kImageFileBytes), path, maxPixels, onAnimation);
}

void writeImage(const Image& image, const Path& path, Format format, const EncodeOptions& options,
                Durability durability) {
    about(nameOf(path), [&] {
        OutputFile file(path);
        encodeImage(image, format, options, file);
        if (durability == Durability::OnDisk) file.flushToDisk();
        file.commit();
    });
    if (!image.metadata.iccProfile.empty() && !holdsProfile(format)) {
        log::warn("{}: this format cannot hold the colour profile; PNG, JPEG and WebP can", nameOf(path));
    }
}

}  // namespace fragmill
