#include "core/batch/frame_writer.h"

#include "core/image/codec.h"
#include "core/image/gif.h"
#include "core/support/error.h"
#include "core/support/output_file.h"

namespace fragmill {

void checkFrameNames(const Destination& destination, const FrameSequence& sequence, const InputGuard& guard) {
    for (std::int64_t index = 0; index < sequence.count; ++index) {
        guard.check(destination.pathFor(sequence.source, {index, sequence.count - 1}));
    }
    if (sequence.count == 1 || destination.isStream() || destination.isFolder() ||
        destination.numbersFrames()) {
        return;
    }
    Path numbered = destination.pathFor(sequence.source);
    numbered.replace_filename(numbered.stem().native() + "-{frame}" + numbered.extension().native());
    throw SetupError("{} frames need a name each, as in -o '{}', or a .gif, or -o - for a stream",
                     sequence.count, nameOf(numbered));
}

FrameWriter::FrameWriter(Destination destination, FrameSequence sequence, EncodeOptions encoding,
                         const InputGuard& guard)
    : destination_(std::move(destination)), sequence_(std::move(sequence)), encoding_(encoding) {
    format_ = destination_.formatFor(firstPath());
    isOneGif_ = format_ == Format::Gif && sequence_.count > 1 && !destination_.numbersFrames();
    isOneGif_ ? guard.check(firstPath()) : checkFrameNames(destination_, sequence_, guard);
}

FrameWriter::~FrameWriter() = default;

Path FrameWriter::pathOf(std::int64_t index) const {
    return destination_.pathFor(sequence_.source, {index, sequence_.count - 1});
}

void FrameWriter::add(Image frame) {
    frameSize_ = frame.size();
    if (writing_.valid()) writing_.get();
    writing_ = std::async(std::launch::async,
                          [this, image = std::move(frame), index = added_++] { write(image, index); });
}

void FrameWriter::write(const Image& frame, std::int64_t index) {
    if (!isOneGif_) return writeImage(frame, pathOf(index), format_, encoding_);
    about(nameOf(firstPath()), [&] {
        if (!gif_) {
            gifFile_ = std::make_unique<OutputFile>(firstPath());
            gif_ = std::make_unique<GifWriter>(*gifFile_, sequence_.framesPerSecond);
        }
        gif_->add(frame);
    });
}

void FrameWriter::finish() {
    if (writing_.valid()) writing_.get();
    if (!gif_) return;
    about(nameOf(firstPath()), [&] {
        gif_->finish();
        gifFile_->commit();
    });
}

}  // namespace fragmill
