#pragma once

#include "core/frames/frame.h"
#include "core/kernel/kernel.h"
#include "core/support/limits.h"
#include "core/support/picture_transform.h"

// What a step plans with: the picture that it will get, and ways to add stages.
namespace fragmill {

// A stage that needs the whole picture at once.
struct WholeStage {
    std::string name;
    Size outputSize;
    std::optional<Layout> preferredInput;
    // This has the contract of Stage::draw().
    std::function<Surface(DrawContext&, const Surface& input, const SurfaceShape& wanted)> draw;
};

// The picture that a chain is planned for.
struct PlanRequest {
    Size size;
    Depth depth = Depth::Bits8;
    bool isUnbounded = false;  // as in Metadata
    ColorEncoding color;
    FrameTime frameTime;
    RunLimits limits;
    bool isInspected = false;  // users' shaders are being checked or covered
};

// Collects the stages for one picture, fusing kernels into as few passes as it can.
class ChainBuilder {
public:
    ChainBuilder(const PlanRequest& request, PlanningCache& cache)
        : request_(request), size_(request.size), cache_(cache), cacheLock_(cache.mutex, std::defer_lock) {}

    // These describe the picture that the next step gets.
    [[nodiscard]] Size size() const { return size_; }
    [[nodiscard]] Depth depth() const { return request_.depth; }
    [[nodiscard]] const ColorEncoding& color() const { return request_.color; }
    [[nodiscard]] const FrameTime& frameTime() const { return request_.frameTime; }
    [[nodiscard]] bool isInspected() const { return request_.isInspected; }
    // The values may hold no GL object. Other threads wait for the cache from the first call until the
    // builder ends.
    [[nodiscard]] StepCache& cache();

    // Throws if a step would make a picture larger than the user allows. Call it before costly planning.
    void checkSize(std::int64_t width, std::int64_t height) const {
        checkImageSize(width, height, request_.limits);
    }

    // The renderer calls this before each step plans. Colours are clamped to 0..1 after it, unless the
    // picture may have others and the step keeps them: so a picture that starts inside that range stays
    // there, whatever its depth.
    void startStep(bool keepsRange) { request_.isUnbounded = request_.isUnbounded && keepsRange; }
    [[nodiscard]] bool isUnbounded() const { return request_.isUnbounded; }
    // A step that can make such colours calls this.
    void liftBounds() { request_.isUnbounded = depth() == Depth::Float; }

    void add(Kernel kernel);
    void add(std::shared_ptr<const Stage> stage);
    void addWhole(WholeStage stage);

    // A step that turns, cuts, pads or scales the picture says so here, for the metadata to follow.
    void noteTransform(const PictureTransform& transform) { transforms_.push_back(transform); }
    [[nodiscard]] const std::vector<PictureTransform>& transforms() const { return transforms_; }

    Chain finish();

private:
    void closePass();

    PlanRequest request_;
    Size size_;
    PlanningCache& cache_;
    std::unique_lock<MeteredMutex> cacheLock_;
    Chain chain_;
    std::vector<Kernel> openPass_;
    std::vector<PictureTransform> transforms_;
};

}  // namespace fragmill
