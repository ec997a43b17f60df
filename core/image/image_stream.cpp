#include "core/image/image_stream.h"

#include <utility>

#include "core/image/convert.h"
#include "core/image/moves.h"
#include "core/metadata/geometry.h"
#include "core/support/error.h"

namespace fragmill {

ImageStream::ImageStream(Image image) {
    ImageHeader known{image.size(), image.depth(), std::exchange(image.metadata, {}), image.knownOpaque};
    *this =
        deferredStream(std::move(known), [image = std::move(image)]() mutable { return std::move(image); });
}

Image ImageStream::nextBand(int rows) {
    Image band = source_->band(top_, std::clamp(rows, 1, header.size.height - top_));
    band.knownOpaque = band.knownOpaque || header.knownOpaque;
    top_ += band.height();
    if (!hasMore()) source_.reset();
    return band;
}

Image ImageStream::nextBand() {
    return nextBand(bandRowsFor(header.size.width));
}

Rect ImageStream::narrowTo(Rect wanted) {
    const Rect part = source_->narrowTo(wanted).value_or(Rect::of(header.size));
    header.size = part.size();
    return part;
}

Image ImageStream::whole() && {
    const Size size = header.size;
    Image image = hasMore() ? nextBand(size.height) : Image(size, header.depth);
    if (hasMore()) {
        const Image first = std::exchange(image, Image(size, header.depth));
        paste(first, image, 0);
        while (hasMore()) {
            const int top = top_;
            paste(nextBand(), image, top);
        }
        image.knownOpaque = header.knownOpaque;
    }
    image.metadata = std::move(header.metadata);
    return image;
}

int bandRowsFor(int width) {
    constexpr int kBandPixels = 256 * 1024;
    return divideRoundingUp(kBandPixels, std::max(width, 1));
}

ImageStream inShortBands(ImageStream picture) {
    ImageHeader header = picture.header;
    const int usual = bandRowsFor(header.size.width);
    return streamFromBands(std::move(header), [picture = std::move(picture), usual, tall = Image(),
                                               given = 0](int, int) mutable {
        if (given == tall.height()) {
            Image band = picture.nextBand();
            if (band.height() <= 2 * usual) return band;
            tall = std::move(band);
            given = 0;
        }
        const int rows = std::min(usual, tall.height() - given);
        return cropped(tall, {0, std::exchange(given, given + rows), tall.width(), rows});
    });
}

bool settleOpacity(ImageStream& picture) {
    if (!picture.header.knownOpaque) {
        Image image = std::move(picture).whole();
        image.knownOpaque = isOpaque(image);
        picture = std::move(image);
    }
    return picture.header.knownOpaque;
}

ImageStream attributeErrorsTo(std::string file, ImageStream picture) {
    ImageHeader header = picture.header;
    std::optional<StoredFile> unchangedFile = picture.unchangedFile;
    ImageStream result = streamFromBands(
        std::move(header), [file = std::move(file), picture = std::move(picture)](int, int rows) mutable {
            return withFileContext(file, [&] { return picture.nextBand(rows); });
        });
    result.unchangedFile = std::move(unchangedFile);
    return result;
}

ImageStream atDepth(Depth depth, ImageStream picture) {
    if (picture.header.depth == depth) return picture;
    ImageStream result =
        mapBands(std::move(picture), [depth](const Image& band) { return convertedTo(depth, band); });
    result.header.depth = depth;
    return result;
}

ImageStream flattened(ImageStream picture, const Color& background, Depth depth) {
    ImageStream result = mapBands(std::move(picture), [=](Image band) {
        return isOpaque(band) ? atDepth(depth, std::move(band)) : flattened(band, background, depth);
    });
    result.header.depth = depth;
    const bool isGreyBehind = background[0] == background[1] && background[0] == background[2];
    result.header.knownGrey = result.header.knownGrey && (result.header.knownOpaque || isGreyBehind);
    result.header.knownOpaque = true;
    return result;
}

ImageStream upright(ImageStream picture, int orientation) {
    const Reorientation how = Reorientation::undoing(orientation);
    if (how == Reorientation{}) return picture;
    followTransform(picture.header.metadata, PictureTransform::reorienting(picture.size(), how));
    return reoriented(std::move(picture), how);
}

}  // namespace fragmill
