#pragma once

#include <chrono>

// Times the work of engines on a machine that may be busy with other things.
namespace fragmill::life {

// The processor time that this thread has had, in seconds. It costs a system call.
double threadSeconds();

// Gives the time that an action took, less the time for which the thread was kept waiting. An engine that is
// interrupted would otherwise look slow. Short actions are timed by the wall clock alone, which is cheaper to
// read.
class Stopwatch {
public:
    template <typename Action>
    double secondsOf(Action action) {
        start();
        action();
        return stop();
    }

    // For a GPU, the waiting is the work.
    void countWaiting(bool counts) { countsWaiting_ = counts; }

private:
    using Clock = std::chrono::steady_clock;

    void start();
    [[nodiscard]] double stop() const;

    bool countsWaiting_ = false;
    Clock::time_point start_;
    // The thread's time as it was shortly before the start, and when it was read.
    double threadSeconds_ = 0;
    Clock::time_point readAt_;
};

}  // namespace fragmill::life
