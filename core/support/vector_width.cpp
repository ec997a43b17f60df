#include "core/support/vector_width.h"

#include <atomic>

namespace fragmill {
namespace {

std::atomic<int> narrowVectorRequests = 0;

bool hasAvx2() {
#ifdef __x86_64__
    // Highway's AVX2 target lets the compiler use the other two.
    return static_cast<bool>(__builtin_cpu_supports("avx2")) &&
           static_cast<bool>(__builtin_cpu_supports("bmi2")) &&
           static_cast<bool>(__builtin_cpu_supports("fma"));
#else
    return false;
#endif
}

}  // namespace

bool usesWideVectors() {
    return hasAvx2() && narrowVectorRequests.load(std::memory_order_relaxed) == 0;
}

NarrowVectors::NarrowVectors() {
    ++narrowVectorRequests;
}

NarrowVectors::~NarrowVectors() {
    --narrowVectorRequests;
}

}  // namespace fragmill
