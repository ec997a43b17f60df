#pragma once

#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>

#include "core/image/image.h"

namespace fragmill {

// Lets any thread have an image drawn by the one thread that owns the GL context.
class DrawQueue {
public:
    // Blocks until the serving thread has run `draw`, and throws what it threw.
    template <typename Draw>
    Image call(Draw draw) {
        std::packaged_task<Image()> task(std::move(draw));
        std::future<Image> result = task.get_future();
        {
            const std::scoped_lock lock(mutex_);
            tasks_.push_back(std::move(task));
        }
        changed_.notify_one();
        return result.get();
    }

    // Runs tasks until close().
    void serve() {
        std::unique_lock lock(mutex_);
        while (changed_.wait(lock, [&] { return closed_ || !tasks_.empty(); }), !tasks_.empty()) {
            std::packaged_task<Image()> task = std::move(tasks_.front());
            tasks_.pop_front();
            lock.unlock();
            task();
            task = {};
            lock.lock();
        }
    }

    void close() {
        const std::scoped_lock lock(mutex_);
        closed_ = true;
        changed_.notify_one();
    }

private:
    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<std::packaged_task<Image()>> tasks_;
    bool closed_ = false;
};

}  // namespace fragmill
