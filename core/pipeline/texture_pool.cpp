#include "core/pipeline/texture_pool.h"

#include "core/support/limits.h"

namespace fragmill {

TextureRef TexturePool::acquire(Size size, TextureFormat format) {
    const auto match = std::find_if(idle_.begin(), idle_.end(), [&](const auto& idle) {
        return idle->size() == size && idle->format() == format;
    });
    std::unique_ptr<gl::Texture> texture;
    if (match != idle_.end()) {
        texture = std::move(*match);
        idle_.erase(match);
    } else {
        texture = std::make_unique<gl::Texture>(size, format);
    }
    return {texture.release(), [this](gl::Texture* used) { release(std::unique_ptr<gl::Texture>(used)); }};
}

// The bounds keep memory flat over a folder of many sizes. The latest texture stays whatever its size.
void TexturePool::release(std::unique_ptr<gl::Texture> texture) {
    constexpr std::size_t kMostTextures = 32;
    constexpr std::size_t kMostBytes = 160 * limits::kMebibyte;
    idle_.push_front(std::move(texture));
    std::size_t kept = 1;
    for (std::size_t bytes = idle_.front()->bytes(); kept < std::min(idle_.size(), kMostTextures); ++kept) {
        bytes += idle_[kept]->bytes();
        if (bytes > kMostBytes) break;
    }
    idle_.resize(kept);
}

}  // namespace fragmill
