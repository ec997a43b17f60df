#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <mutex>

namespace fragmill {

// The cores that this process may use.
int availableCores();

// Calls work(0) to work(count - 1) on up to `threads` threads, the caller's among them.
// The first exception stops the handing out of work and is thrown again here.
void parallelFor(std::size_t count, int threads, const std::function<void(std::size_t)>& work);

// Produces results in parallel, and consumes them one at a time in index order as they become ready.
template <typename Produce, typename Consume>
void parallelInOrder(std::size_t count, int threads, Produce produce, Consume consume) {
    std::mutex mutex;
    std::map<std::size_t, decltype(produce(0))> ready;
    std::size_t next = 0;
    parallelFor(count, threads, [&](std::size_t index) {
        auto result = produce(index);
        const std::scoped_lock lock(mutex);
        ready.emplace(index, std::move(result));
        while (auto node = ready.extract(next)) {
            consume(std::move(node.mapped()));
            ++next;
        }
    });
}

}  // namespace fragmill
