#include "core/life/picture/camera.h"

#include <algorithm>

namespace fragmill::life {
namespace {

// A box of the same size whose corner is the origin. Joining two of those gives the size that holds either.
Box atOrigin(const Box& box) {
    return box.moved(Position{} - box.corner);
}

}  // namespace

std::vector<Viewport> followingViews(std::span<const Box> subjects, const std::optional<Box>& window,
                                     bool keepsScale, const DrawOptions& drawing,
                                     const RunLimits& runLimits) {
    Box largest = Box::square({}, 1);
    for (const Box& subject : subjects) largest = largest.joinedWith(atOrigin(subject));
    Box frame = window ? atOrigin(*window) : largest;
    DrawOptions fitting = drawing;
    fitting.fit = Viewport::of(frame, drawing, runLimits).picture;
    // A ship's phases differ in size, so there is room for that before the zoom changes.
    if (!window && drawing.fit && !subjects.front().empty())
        frame = largest.clippedTo({{}, atOrigin(subjects.front()).end + atOrigin(subjects.front()).end});
    if (keepsScale) frame = frame.joinedWith(largest);

    std::vector<Viewport> views;
    views.reserve(subjects.size());
    Box last = Box::square({}, 1);
    for (const Box& subject : subjects) {
        // A pattern that has died leaves the camera where it was.
        if (!subject.empty()) last = subject;
        frame = frame.joinedWith(atOrigin(last));
        const Position corner =
            last.corner - Position{(frame.width() - last.width()) / 2, (frame.height() - last.height()) / 2};
        Viewport& view = views.emplace_back(Viewport::of(frame.moved(corner), fitting, runLimits));
        // Trails reach to the picture's edges.
        view.shown = view.cells;
    }
    return views;
}

}  // namespace fragmill::life
