#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/frames/frame.h"
#include "core/support/rect.h"

// What the sizes, conditions and uniforms of a multipass shader are worked out from.
namespace fragmill::multipass {

// A frame as it stands before one of its passes.
struct FrameState {
    Size input;
    Size output;
    FrameTime time;
    std::map<std::string, Size, std::less<>> buffers;  // those that hold a picture of this frame
    std::vector<std::optional<Size>> targets;          // of each earlier pass; empty if it was skipped
};

// A value that a reader cannot know before the frame is drawn. It may throw SetupError.
template <typename Value>
using Formula = std::function<Value(const FrameState&)>;

using Numbers = std::vector<double>;

// The size of a picture, and of the texture whose first columns and rows hold that picture.
struct Extent {
    Size picture;
    Size texture;

    static Extent unpadded(Size size) { return {size, size}; }
};

// Cuts the sides to whole pixels, of which there is at least one. Throws SetupError if a side is too long.
Size bufferSize(double width, double height);

inline Numbers sidesOf(Size size) {
    return {static_cast<double>(size.width), static_cast<double>(size.height)};
}

inline Numbers sidesAndInversesOf(Size size) {
    return {static_cast<double>(size.width), static_cast<double>(size.height), 1.0 / size.width,
            1.0 / size.height};
}

}  // namespace fragmill::multipass
