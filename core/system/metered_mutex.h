#pragma once

#include <chrono>
#include <mutex>

// Measures how much of a run no two threads can do at once.
namespace fragmill {

// A mutex that adds up how long it is held.
class MeteredMutex {
public:
    using Clock = std::chrono::steady_clock;

    void lock() {
        mutex_.lock();
        since_ = Clock::now();
    }
    void unlock() {
        held_ += Clock::now() - since_;
        mutex_.unlock();
    }
    // No thread may be using the mutex.
    [[nodiscard]] Clock::duration timeHeld() const { return held_; }

private:
    std::mutex mutex_;
    Clock::time_point since_;
    Clock::duration held_{};
};

}  // namespace fragmill
