#include "core/codec/reading.h"
#include "tests/fuzz/fuzz.h"

void fragmill::fuzz(ByteView input) {
    constexpr int kMostFrames = 50;
    // Other programs decode video.
    if (const Codec* codec = identify(input);
        codec != nullptr && codec->isVideo && codec->readPipe == nullptr)
        return;
    const Blob file(Bytes(input.begin(), input.end()));
    const OpenedFile opened = openFrames(file, {.maxPixels = 100'000});
    if (ByteStream stream(file); opened.codec->measure != nullptr) require(opened.codec->measure(stream) > 0);
    for (int i = 0; i < kMostFrames; ++i) {
        std::optional<Frame> frame = opened.frames->next();
        if (!frame) return;
        const Size size = frame->picture.size();
        require(size.area() <= 100'000 && std::move(frame->picture).whole().size() == size);
    }
}
