#pragma once

#include "core/support/files.h"
#include "filters/host/dialect.h"

namespace fragmill {

// A picture as a host would hold it: in these rows, and premultiplied if the host does that.
Surface asHostTexture(Executor& executor, const Surface& picture, Layout rows, AlphaConvention alpha);

// An image file for a sampler. It is read at once and uploaded on first use.
class ImageTexture {
public:
    // Throws SetupError.
    ImageTexture(const Path& path, std::int64_t maxPixels);

    [[nodiscard]] const Path& path() const { return path_; }
    [[nodiscard]] Size size() const { return image_.size(); }
    [[nodiscard]] bool isOpaque() const { return image_.knownOpaque; }
    [[nodiscard]] const TextureRef& texture(Executor& executor, Layout rows, AlphaConvention alpha) const;

private:
    Path path_;
    Image image_;
    mutable std::map<std::pair<Layout, AlphaConvention>, TextureRef> uploaded_;
};

}  // namespace fragmill
