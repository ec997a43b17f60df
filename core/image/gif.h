#pragma once

#include "core/image/image.h"

struct GifFileType;

namespace fragmill {

bool isAnimatedGif(ByteView file);

void encodeGif(const Image& image, ByteSink& sink);

// Streams frames of one size into a GIF. With a frame rate it is an animation that loops forever.
class GifWriter {
public:
    GifWriter(ByteSink& sink, std::optional<double> framesPerSecond);
    GifWriter(const GifWriter&) = delete;
    GifWriter& operator=(const GifWriter&) = delete;

    void add(const Image& frame);
    void finish();

private:
    void start(Size size);
    [[nodiscard]] int nextDelay() const;
    void flush();

    ByteSink& sink_;
    std::optional<double> framesPerSecond_;
    int frames_ = 0;
    Bytes pending_;  // giflib's callback runs inside C, where a failing file must not throw
    std::unique_ptr<GifFileType, void (*)(GifFileType*)> gif_;
};

}  // namespace fragmill
