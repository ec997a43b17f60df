#include "core/image/pixel_memory.h"

#include <array>
#include <cstdlib>
#include <mutex>
#include <utility>

#include <sys/mman.h>

#include "core/support/limits.h"

namespace fragmill {
namespace {

constexpr std::size_t kCacheLine = 64;
constexpr std::size_t kHugePage = 2 * limits::kMebibyte;
constexpr std::size_t kLeastLarge = 2 * kHugePage;
constexpr std::size_t kLargestKept = 128 * limits::kMebibyte;

struct SpareBlock {
    std::uint8_t* memory = nullptr;
    std::size_t bytes = 0;
};

struct Spares {
    std::mutex mutex;
    std::array<SpareBlock, 2> blocks;  // the latest first
};

Spares& spares() {
    static Spares instance;
    return instance;
}

// A miss frees the older spare, so that spares never add to a growing peak for long.
std::uint8_t* takeSpare(std::size_t bytes) {
    const std::scoped_lock lock(spares().mutex);
    for (SpareBlock& block : spares().blocks) {
        if (block.bytes == bytes) return std::exchange(block, {}).memory;
    }
    std::free(std::exchange(spares().blocks.back(), {}).memory);
    return nullptr;
}

void release(SpareBlock block) {
    if (block.bytes < kLeastLarge || block.bytes > kLargestKept) return std::free(block.memory);
    const std::scoped_lock lock(spares().mutex);
    for (SpareBlock& kept : spares().blocks) {
        if (block.memory != nullptr) std::swap(kept, block);
    }
    std::free(block.memory);
}

}  // namespace

PixelMemory::PixelMemory(std::size_t bytes) {
    const bool isLarge = bytes >= kLeastLarge;
    if (isLarge) bytes = (bytes + kHugePage - 1) / kHugePage * kHugePage;
    void* memory = isLarge ? takeSpare(bytes) : nullptr;
    if (memory == nullptr && posix_memalign(&memory, isLarge ? kHugePage : kCacheLine, bytes) != 0) {
        throw std::bad_alloc();
    }
    if (isLarge) madvise(memory, bytes, MADV_HUGEPAGE);
    block_ = {static_cast<std::uint8_t*>(memory), [bytes](std::uint8_t* block) { release({block, bytes}); }};
}

}  // namespace fragmill
