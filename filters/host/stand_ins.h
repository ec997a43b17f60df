#pragma once

#include "core/gl/types.h"
#include "core/image/image.h"

namespace fragmill {

// What takes the place of media that was not supplied. Each is the same on every run.
struct StandIn {
    enum class Content { Picture, GreyNoise, ColorNoise, Bayer, Sky, Blank, Silence, NoKeys };

    Content content = Content::Picture;
    Size size{512, 512};
    int layers = 1;

    [[nodiscard]] std::vector<Image> draw() const;
    // "noise", for a warning.
    [[nodiscard]] std::string_view description() const;
};

inline constexpr StandIn kSkyStandIn{StandIn::Content::Sky, {256, 256}, kCubeFaces};

}  // namespace fragmill
