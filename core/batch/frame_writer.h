#pragma once

#include <future>

#include "core/batch/plan.h"
#include "core/image/codec_options.h"

namespace fragmill {

class GifWriter;
class OutputFile;

// Receives the frames of one picture or animation, in order.
class FrameSink {
public:
    virtual ~FrameSink() = default;
    virtual void add(Image frame) = 0;
};

struct FrameSequence {
    InputFile source;  // fills {name} and the like
    std::int64_t count = 1;
    double framesPerSecond = 30;
};

// Writes frames as numbered files, one GIF or a stream of images. It encodes a frame while the next
// is drawn, and holds no more than that.
class FrameWriter final : public FrameSink {
public:
    // Throws SetupError if the destination cannot take the sequence.
    FrameWriter(Destination destination, FrameSequence sequence, EncodeOptions encoding,
                const InputGuard& guard);
    ~FrameWriter() override;

    void add(Image frame) override;
    void finish();

    // The file of the first frame.
    [[nodiscard]] Path firstPath() const { return pathOf(0); }
    [[nodiscard]] Size frameSize() const { return frameSize_; }

private:
    [[nodiscard]] Path pathOf(std::int64_t index) const;
    void write(const Image& frame, std::int64_t index);

    Destination destination_;
    FrameSequence sequence_;
    EncodeOptions encoding_;
    Format format_ = Format::Png;
    bool isOneGif_ = false;
    std::int64_t added_ = 0;
    Size frameSize_;
    std::unique_ptr<OutputFile> gifFile_;
    std::unique_ptr<GifWriter> gif_;
    std::future<void> writing_;  // last, so that it ends before what it uses
};

// Throws SetupError unless each frame gets a place in a stream, or a name of its own that is no input's.
void checkFrameNames(const Destination& destination, const FrameSequence& sequence, const InputGuard& guard);

}  // namespace fragmill
