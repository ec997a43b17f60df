#include "core/image/read_ahead.h"

#include <condition_variable>
#include <deque>
#include <mutex>

#include "core/system/thread.h"

namespace fragmill {
namespace {

class ReadAhead final : public BandSource {
public:
    explicit ReadAhead(ImageStream picture) : picture_(std::move(picture)) {}

    std::optional<Rect> narrowTo(Rect wanted) override { return picture_.narrowTo(wanted); }

    Image band(int top, int /*rows*/) override {
        if (top == 0) reader_ = tryStartingThread([this](const std::stop_token& stop) { read(stop); });
        if (!reader_.joinable()) return picture_.nextBand();
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return !ready_.empty() || failure_; });
        if (ready_.empty()) std::rethrow_exception(failure_);
        Image band = std::move(ready_.front());
        ready_.pop_front();
        changed_.notify_all();
        return band;
    }

private:
    static constexpr std::size_t kMostBands = 8;

    void read(const std::stop_token& stop) {
        try {
            while (picture_.hasMore() && !stop.stop_requested()) {
                Image band = picture_.nextBand();
                std::unique_lock lock(mutex_);
                ready_.push_back(std::move(band));
                changed_.notify_all();
                changed_.wait(lock, stop, [&] { return ready_.size() < kMostBands; });
            }
        } catch (...) {
            const std::scoped_lock lock(mutex_);
            failure_ = std::current_exception();
            changed_.notify_all();
        }
    }

    ImageStream picture_;
    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::deque<Image> ready_;
    std::exception_ptr failure_;
    std::jthread reader_;  // last, so that it ends before what it uses
};

}  // namespace

ImageStream readAhead(ImageStream picture) {
    if (picture.size().height <= bandRowsFor(picture.size().width)) return picture;
    ImageHeader header = picture.header;
    std::optional<StoredFile> unchangedFile = picture.unchangedFile;
    ImageStream result(std::move(header), std::make_unique<ReadAhead>(std::move(picture)));
    result.unchangedFile = std::move(unchangedFile);
    return result;
}

ImageStream readAheadWhile(const std::function<bool()>& isIdle, ImageStream picture) {
    constexpr std::size_t kMostHeld = 3;
    std::deque<Image> ready;
    std::exception_ptr failure;
    try {
        while (picture.hasMore() && ready.size() < kMostHeld && isIdle()) ready.push_back(picture.nextBand());
    } catch (...) {
        failure = std::current_exception();
    }
    if (ready.empty() && !failure) return picture;
    ImageHeader header = picture.header;
    return streamFromBands(std::move(header), [picture = std::move(picture), ready = std::move(ready),
                                               failure](int, int rows) mutable {
        if (ready.empty() && failure) std::rethrow_exception(failure);
        if (ready.empty()) return picture.nextBand(rows);
        Image band = std::move(ready.front());
        ready.pop_front();
        return band;
    });
}

}  // namespace fragmill
