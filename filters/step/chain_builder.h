#pragma once

#include <map>
#include <utility>

#include "core/pipeline/stage.h"
#include "core/support/limits.h"
#include "filters/kernel/kernel.h"

namespace fragmill {

class Step;

// The moment being drawn, and what steps keep from one frame to the next.
struct Frame {
    double seconds = 0;
    int index = 0;
    double framesPerSecond = 30;
    std::map<const Step*, Surface> lastOutputs;
};

struct WholeStep {
    std::string name;
    Size outputSize;
    std::optional<Layout> preferredInput;
};

using DrawWhole = std::function<Surface(Executor&, const Surface& input, const SurfaceShape& wanted)>;

// Collects the stages for one picture, fusing kernels into as few passes as it can.
class ChainBuilder {
public:
    ChainBuilder(Size input, Frame& frame, std::int64_t maxPixels)
        : size_(input), frame_(frame), maxPixels_(maxPixels) {}

    // Of the picture that the next step gets.
    [[nodiscard]] Size size() const { return size_; }
    [[nodiscard]] Frame& frame() const { return frame_; }

    // Throws if a step would make a picture larger than the user allows. Call it before costly planning.
    void checkSize(std::int64_t width, std::int64_t height) const {
        checkImageSize(width, height, maxPixels_);
    }

    void add(Kernel kernel);
    void add(std::unique_ptr<const Stage> stage);
    // Adds work that needs the whole picture at once. `draw` is as Stage::draw.
    void addWhole(WholeStep step, DrawWhole draw);
    Chain finish();

private:
    void closePass();

    Size size_;
    Frame& frame_;
    std::int64_t maxPixels_;
    Chain chain_;
    std::vector<Kernel> openPass_;
};

}  // namespace fragmill
