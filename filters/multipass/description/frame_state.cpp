#include "filters/multipass/description/frame_state.h"

#include <algorithm>

#include "core/support/error.h"
#include "core/support/limits.h"

namespace fragmill::multipass {

Size bufferSize(double width, double height) {
    const auto side = [](double length) {
        if (length <= limits::kBufferSide) return static_cast<int>(std::max(length, 1.0));
        throw SetupError("a side of {} is beyond the limit of {}", length, limits::kBufferSide);
    };
    return {side(width), side(height)};
}

}  // namespace fragmill::multipass
