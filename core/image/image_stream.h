#pragma once

#include <memory>

#include "core/image/image.h"
#include "core/system/blob.h"

// Pictures that pass from a decoder through the device to an encoder a band of rows at a time, so that they
// stay in the cache and need never be whole.
namespace fragmill {

// All that is known of a picture before its pixels.
struct ImageHeader {
    Size size;
    Depth depth = Depth::Bits8;
    Metadata metadata;
    bool knownOpaque = false;
    // True promises that red, green and blue are equal in every pixel, and that the picture is plain sRGB.
    bool knownGrey = false;
};

// A file whose compressed pixels a writer of the same container can copy.
struct StoredFile {
    Container container;
    Blob content;
};

// What makes the pixels of an ImageStream.
class BandSource {
public:
    virtual ~BandSource() = default;
    // Gives the rows from `top` on, which is where the last band ended. `rows` is a wish that stays inside
    // the picture; a source may give any number from one to all that are left.
    virtual Image band(int top, int rows) = 0;

    // Tells the source, before its first band, that only `wanted` will be used. A source that can spare
    // itself work returns a part that holds `wanted`, and from then on makes that part as if it were the
    // picture.
    virtual std::optional<Rect> narrowTo(Rect /*wanted*/) { return std::nullopt; }
};

// A header, and pixels that are made on demand. A stream can be read once, from the top. Reading may throw
// whatever the source throws.
class ImageStream {
public:
    ImageStream() = default;
    ImageStream(Image image);  // implicit: a whole image is a picture of one band
    ImageStream(ImageHeader header, std::unique_ptr<BandSource> source)
        : header(std::move(header)), source_(std::move(source)) {}

    [[nodiscard]] Size size() const { return header.size; }
    [[nodiscard]] bool hasMore() const { return top_ < header.size.height; }

    // Gives about `rows` more rows, and at least one. A band may share its pixels, and has no metadata to
    // rely on.
    Image nextBand(int rows);
    // Gives as many rows as suit a core's cache.
    Image nextBand();
    // Does what BandSource::narrowTo() does, and gives the header the size of the part that it returns. That
    // part is the whole picture if the source cannot be narrowed. No band may have been read before.
    Rect narrowTo(Rect wanted);
    // Gives all the rows as one image, with the header's metadata. No band may have been read before.
    Image whole() &&;

    ImageHeader header;
    // The file that stores exactly these pixels, if its reader offers it. It is no part of the header, so a
    // stream that is made from this one has none, unless its maker promises to change nothing.
    std::optional<StoredFile> unchangedFile;

private:
    std::unique_ptr<BandSource> source_;
    int top_ = 0;
};

// The height of a band that suits a core's cache.
int bandRowsFor(int width);

// Makes a stream from a function that keeps the contract of BandSource::band().
template <typename Band>
ImageStream streamFromBands(ImageHeader header, Band band) {
    class Source final : public BandSource {
    public:
        explicit Source(Band action) : band_(std::move(action)) {}
        Image band(int top, int rows) override { return band_(top, rows); }

    private:
        Band band_;
    };
    return {std::move(header), std::make_unique<Source>(std::move(band))};
}

// Makes a stream of a picture that comes all at once. `make` is called when the first row is wanted.
template <typename Make>
ImageStream deferredStream(ImageHeader header, Make make) {
    return streamFromBands(std::move(header), [make = std::move(make)](int, int) mutable { return make(); });
}

// Each band of `input` goes through `change`. The header is the input's, for the caller to correct.
template <typename Change>
ImageStream mapBands(ImageStream input, Change change) {
    ImageHeader header = input.header;
    return streamFromBands(std::move(header),
                           [input = std::move(input), change = std::move(change)](int, int rows) mutable {
                               return change(input.nextBand(rows));
                           });
}

// Gives the same picture, with no band much higher than bandRowsFor() says. It is for a reader that makes a
// new band for each one that it gets, which would otherwise double a picture that comes all at once.
ImageStream inShortBands(ImageStream picture);

// Whether every pixel is opaque. Unless the header says so, this makes the picture whole to find out.
bool settleOpacity(ImageStream& picture);

// Errors in reading the result name this file, unless they name another already.
ImageStream attributeErrorsTo(std::string file, ImageStream picture);

// These do band by band what their namesakes in convert.h do to an image.
ImageStream atDepth(Depth depth, ImageStream picture);
ImageStream flattened(ImageStream picture, const Color& background, Depth depth);
// Undoes an EXIF orientation. Unless that only mirrors each row, the first band waits for the whole picture.
ImageStream upright(ImageStream picture, int orientation);

}  // namespace fragmill
