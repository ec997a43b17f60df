#include "core/pipeline/workspace.h"

namespace fragmill {

const Surface* Buffers::read(const NamedBuffer& buffer) const {
    const auto found = contents_.find({buffer.owner, buffer.name});
    if (found == contents_.end()) return nullptr;
    const Surface& surface = found->second.surface;
    return surface.shape.picture == buffer.size && surface.shape.depth == buffer.depth ? &surface : nullptr;
}

void Buffers::write(const NamedBuffer& buffer, Surface surface) {
    contents_.insert_or_assign({buffer.owner, buffer.name}, Content{std::move(surface), buffer.lifetime});
}

void Buffers::startFrame() {
    std::erase_if(contents_,
                  [](const auto& entry) { return entry.second.lifetime == NamedBuffer::Lifetime::Frame; });
}

}  // namespace fragmill
