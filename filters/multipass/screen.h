#pragma once

#include "filters/multipass/buffer_store.h"
#include "filters/parameter/syntax.h"

// The two ends of a shader that has a Screen: its size, the way in for the input, and the way out.
namespace fragmill::multipass {

// The value of a step's key "size".
class ScreenSize {
public:
    // Without a value, the shader's passes decide.
    ScreenSize() = default;
    // Reads "1920x1080", "3x" or "1.5x". Throws SetupError.
    explicit ScreenSize(std::string_view text);

    [[nodiscard]] bool wasGiven() const { return size_ || scale_; }
    // Throws SetupError for a size that is too large.
    [[nodiscard]] Size of(const MultipassShader& shader, Size input) const;

private:
    std::optional<Size> size_;
    std::optional<double> scale_;
};

// Removes that key from a step, where it may also be a bare first value, and returns its value.
std::optional<std::string> takeScreenSize(StepText& step);

// Declares that key, for the list of a shader's parameters.
Parameter screenSizeParameter();

// Screens have no transparency, so a picture that has some goes through the passes twice.
enum class Plane {
    Colors,  // as they show over black
    Alpha,   // as shades of grey
};

// Returns the picture top-down, and known to be opaque if it is.
Surface asScreenInput(Executor& executor, const Surface& picture);

// Puts one plane of such an input into kInputBuffer.
void feedInput(BufferStore& buffers, const FramePlan& plan, const Surface& input, Plane plane);

// Stretches the shown buffer of each plane over the output. An opaque input needs no `alpha`.
Surface showOnScreen(Executor& executor, const FramePlan& plan, const Surface& input, const Surface& colors,
                     const std::optional<Surface>& alpha);

}  // namespace fragmill::multipass
