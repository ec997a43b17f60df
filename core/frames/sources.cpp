#include "core/frames/sources.h"

#include <utility>

#include "core/support/log.h"

namespace fragmill {
namespace {

class StillSource final : public FrameSource {
public:
    explicit StillSource(Picture picture) : frame_(Frame{std::move(picture)}) {}

    [[nodiscard]] Timeline timeline() const override { return {}; }
    std::optional<Frame> next() override { return std::exchange(frame_, std::nullopt); }

private:
    std::optional<Frame> frame_;
};

class ClockSource final : public FrameSource {
public:
    ClockSource(Image image, std::int64_t count, double framesPerSecond)
        : image_(std::move(image)), count_(count), framesPerSecond_(framesPerSecond) {}

    [[nodiscard]] Timeline timeline() const override {
        return {.kind = Timeline::Kind::Drawn, .frameCount = count_, .framesPerSecond = framesPerSecond_};
    }

    std::optional<Frame> next() override {
        if (index_ == count_) return std::nullopt;
        return Frame{image_.shared(), Moment::of(index_++, framesPerSecond_)};
    }

private:
    Image image_;
    std::int64_t count_;
    double framesPerSecond_;
    std::int64_t index_ = 0;
};

std::string_view describe(Timeline::Kind kind) {
    if (kind == Timeline::Kind::Video) return "a video";
    return kind == Timeline::Kind::Stream ? "a stream of pictures" : "an animation";
}

}  // namespace

std::unique_ptr<FrameSource> stillSource(Picture picture) {
    return std::make_unique<StillSource>(std::move(picture));
}

std::unique_ptr<FrameSource> clockSource(Image image, std::int64_t count, double framesPerSecond) {
    return std::make_unique<ClockSource>(std::move(image), count, framesPerSecond);
}

Frame takeFirstFrame(FrameSource& source, std::string_view name) {
    Frame first = source.next().value();
    if (const Timeline timeline = source.timeline(); !timeline.isSingle()) {
        log::warn("{}: {}; only its first frame was used", name, describe(timeline.kind));
        source.skipRest();
    }
    return first;
}

}  // namespace fragmill
