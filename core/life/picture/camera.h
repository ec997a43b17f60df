#pragma once

#include <span>

#include "core/life/picture/viewport.h"

// Keeps a moving or growing pattern in the middle of pictures of one size, for --follow.
namespace fragmill::life {

// A viewport for each frame, given the box that the frame must show. The pictures have the size that --fit or
// `window` gives, and zoom out when the pattern outgrows it; with neither, they hold the largest box. If
// `keepsScale`, they are zoomed out that far from the start. Throws if they would be too large.
std::vector<Viewport> followingViews(std::span<const Box> subjects, const std::optional<Box>& window,
                                     bool keepsScale, const DrawOptions& drawing, const RunLimits& runLimits);

}  // namespace fragmill::life
