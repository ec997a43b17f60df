#include "filters/step/chain_builder.h"

#include "filters/kernel/kernel_stage.h"

namespace fragmill {
namespace {

class WholeStage final : public Stage {
public:
    WholeStage(WholeStep step, DrawWhole draw) : step_(std::move(step)), draw_(std::move(draw)) {}

    [[nodiscard]] std::string name() const override { return step_.name; }
    [[nodiscard]] Size outputSize() const override { return step_.outputSize; }
    [[nodiscard]] Layout preferredInput(Depth depth) const override {
        return step_.preferredInput.value_or(fastestLayout(depth));
    }
    [[nodiscard]] Surface draw(Executor& executor, const Surface& input,
                               const SurfaceShape& wanted) const override {
        return draw_(executor, input, wanted);
    }

private:
    WholeStep step_;
    DrawWhole draw_;
};

}  // namespace

void ChainBuilder::add(Kernel kernel) {
    // A longer shader saves nothing more, and takes longer to compile.
    constexpr std::size_t kMostFused = 12;
    const auto canJoin = [&](const Kernel& earlier) { return !earlier.isIsolated && !kernel.isIsolated; };
    const bool fuses = kernel.reads == Reads::Pixel && openPass_.size() < kMostFused &&
                       std::all_of(openPass_.begin(), openPass_.end(), canJoin);
    if (!fuses) closePass();
    size_ = kernel.outputSize.value_or(size_);
    openPass_.push_back(std::move(kernel));
}

void ChainBuilder::add(std::unique_ptr<const Stage> stage) {
    closePass();
    size_ = stage->outputSize();
    chain_.push_back(std::move(stage));
}

void ChainBuilder::addWhole(WholeStep step, DrawWhole draw) {
    checkSize(step.outputSize.width, step.outputSize.height);
    add(std::make_unique<WholeStage>(std::move(step), std::move(draw)));
}

Chain ChainBuilder::finish() {
    closePass();
    return std::move(chain_);
}

void ChainBuilder::closePass() {
    if (!openPass_.empty()) {
        chain_.push_back(std::make_unique<KernelStage>(std::exchange(openPass_, {}), size_));
    }
}

}  // namespace fragmill
