#include "core/image/gif.h"

#include <bit>
#include <cmath>

#include <gif_lib.h>

#include "core/image/convert.h"
#include "core/image/palette.h"
#include "core/support/error.h"

namespace fragmill {
namespace {

void check(int status) {
    if (status != GIF_OK) throw Error("the GIF could not be encoded");
}

int collectBytes(GifFileType* gif, const GifByteType* data, int size) {
    append(*static_cast<Bytes*>(gif->UserData), {data, static_cast<std::size_t>(size)});
    return size;
}

}  // namespace

bool isAnimatedGif(ByteView file) {
    constexpr std::uint8_t kExtension = 0x21;
    constexpr std::uint8_t kFrame = 0x2C;
    const auto byteAt = [&](std::size_t offset) -> std::size_t {
        return offset < file.size() ? file[offset] : 0;
    };
    const auto paletteBytes = [&](std::size_t flagsAt) {
        return (byteAt(flagsAt) & 0x80) != 0 ? 6U << (byteAt(flagsAt) & 7) : 0;
    };
    int frames = 0;
    for (std::size_t at = 13 + paletteBytes(10); byteAt(at) == kExtension || byteAt(at) == kFrame; ++at) {
        if (byteAt(at) == kFrame && ++frames == 2) return true;
        at += byteAt(at) == kFrame ? 11 + paletteBytes(at + 9) : 2;
        while (byteAt(at) != 0) at += byteAt(at) + 1;
    }
    return false;
}

void encodeGif(const Image& image, ByteSink& sink) {
    GifWriter writer(sink, std::nullopt);
    writer.add(image);
    writer.finish();
}

GifWriter::GifWriter(ByteSink& sink, std::optional<double> framesPerSecond)
    : sink_(sink),
      framesPerSecond_(framesPerSecond),
      gif_(EGifOpen(&pending_, collectBytes, nullptr),
           [](GifFileType* gif) { EGifCloseFile(gif, nullptr); }) {
    if (!gif_) throw std::bad_alloc();
}

void GifWriter::start(Size size) {
    if (size.longerSide() > UINT16_MAX) {
        throw Error("GIF holds at most {} pixels a side, not {}", UINT16_MAX, toString(size));
    }
    EGifSetGifVersion(gif_.get(), true);
    check(EGifPutScreenDesc(gif_.get(), size.width, size.height, 8, 0, nullptr));
    if (!framesPerSecond_) return;
    constexpr std::string_view kApplication = "NETSCAPE2.0";
    constexpr std::array<GifByteType, 3> kLoopForever{1, 0, 0};
    check(EGifPutExtensionLeader(gif_.get(), APPLICATION_EXT_FUNC_CODE));
    check(EGifPutExtensionBlock(gif_.get(), kApplication.size(), kApplication.data()));
    check(EGifPutExtensionBlock(gif_.get(), kLoopForever.size(), kLoopForever.data()));
    check(EGifPutExtensionTrailer(gif_.get()));
}

// Delays are whole hundredths of a second, so they alternate to keep the rate. Browsers slow down any under
// two.
int GifWriter::nextDelay() const {
    if (!framesPerSecond_) return 0;
    const auto shownAt = [&](int frame) { return std::lround(100 * frame / *framesPerSecond_); };
    return static_cast<int>(std::clamp<long>(shownAt(frames_ + 1) - shownAt(frames_), 2, UINT16_MAX));
}

void GifWriter::add(const Image& frame) {
    if (frames_ == 0) start(frame.size());
    IndexedImage indexed =
        frame.depth() == Depth::Bits8 ? toIndexed(frame) : toIndexed(convertedTo(Depth::Bits8, frame));

    const GraphicsControlBlock control{
        .DisposalMode = DISPOSE_BACKGROUND,
        .UserInputFlag = false,
        .DelayTime = nextDelay(),
        .TransparentColor = indexed.transparentIndex ? *indexed.transparentIndex : NO_TRANSPARENT_COLOR};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    check(EGifPutExtension(gif_.get(), GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data()));

    std::vector<GifColorType> colors;
    for (const auto& [red, green, blue] : indexed.palette) colors.push_back({red, green, blue});
    colors.resize(std::bit_ceil(std::max<std::size_t>(colors.size(), 2)));
    const ColorMapObject map{static_cast<int>(colors.size()), std::countr_zero(colors.size()), false,
                             colors.data()};
    check(EGifPutImageDesc(gif_.get(), 0, 0, frame.width(), frame.height(), false, &map));
    for (std::size_t row = 0; row < indexed.indices.size(); row += static_cast<std::size_t>(frame.width())) {
        check(EGifPutLine(gif_.get(), &indexed.indices[row], frame.width()));
    }
    ++frames_;
    flush();
}

void GifWriter::finish() {
    gif_.reset();
    flush();
}

void GifWriter::flush() {
    sink_.write(pending_);
    pending_.clear();
}

}  // namespace fragmill
