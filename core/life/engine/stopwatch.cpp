#include "core/life/engine/stopwatch.h"

#include <algorithm>
#include <ctime>

namespace fragmill::life {
namespace {

constexpr std::chrono::microseconds kNegligibleTime{50};

}  // namespace

double threadSeconds() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return std::chrono::duration<double>(std::chrono::seconds(time.tv_sec) +
                                         std::chrono::nanoseconds(time.tv_nsec))
        .count();
}

void Stopwatch::start() {
    start_ = Clock::now();
    if (start_ - readAt_ < kNegligibleTime) return;
    threadSeconds_ = threadSeconds();
    readAt_ = start_ = Clock::now();
}

double Stopwatch::stop() const {
    const std::chrono::duration<double> wall = Clock::now() - start_;
    if (countsWaiting_ || wall < kNegligibleTime) return wall.count();
    return std::min(wall.count(), threadSeconds() - threadSeconds_);
}

}  // namespace fragmill::life
