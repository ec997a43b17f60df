#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>

namespace fragmill {

// Uninitialised memory for an image. Having the kernel fault in and zero a photograph costs as much as
// filtering it, so large blocks use huge pages, and the last few are kept for the next images.
class PixelMemory {
public:
    PixelMemory() = default;
    explicit PixelMemory(std::size_t bytes);

    [[nodiscard]] std::uint8_t* get() const { return block_.get(); }

private:
    struct Release {
        std::size_t bytes;
        void operator()(std::uint8_t* block) const;
    };

    std::unique_ptr<std::uint8_t, Release> block_;
};

}  // namespace fragmill
