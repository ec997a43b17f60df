#pragma once

#include <algorithm>

// The comparisons that the median makes, in its shader and on the processor.
namespace fragmill {

// Batcher's odd-even merge sort of `count` values: calls order(i, j) for each pair of places in turn, of
// which the first must get the lower value. A compiler would not unroll these loops, but once they are spelt
// out it drops the exchanges on which the middle value does not depend.
template <typename Order>
constexpr void forEachExchange(int count, Order order) {
    for (int run = 1; run < count; run *= 2) {
        for (int gap = run; gap >= 1; gap /= 2) {
            for (int start = gap % run; start + gap < count; start += 2 * gap) {
                for (int i = start; i < std::min(start + gap, count - gap); ++i) {
                    if (i / (2 * run) == (i + gap) / (2 * run)) order(i, i + gap);
                }
            }
        }
    }
}

}  // namespace fragmill
