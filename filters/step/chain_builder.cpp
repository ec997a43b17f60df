#include "filters/step/chain_builder.h"

#include <algorithm>
#include <utility>

#include "core/kernel/kernel_stage.h"

namespace fragmill {
namespace {

class UntiledStage final : public Stage {
public:
    explicit UntiledStage(WholeStage stage) : stage_(std::move(stage)) {}

    [[nodiscard]] std::string name() const override { return stage_.name; }
    [[nodiscard]] Size outputSize() const override { return stage_.outputSize; }
    [[nodiscard]] Layout preferredInput(Depth depth) const override {
        return stage_.preferredInput.value_or(fastestLayout(depth));
    }
    [[nodiscard]] Surface draw(DrawContext& context, const StageInputs& inputs,
                               const SurfaceShape& wanted) const override {
        return stage_.draw(context, inputs.main, wanted);
    }

private:
    WholeStage stage_;
};

bool canJoin(std::span<const Kernel> pass, const Kernel& kernel) {
    // A longer shader saves nothing more, and takes longer to compile.
    constexpr std::size_t kMostFused = 12;
    if (kernel.reads != Reads::Pixel || kernel.fusion != Fusion::Any || pass.size() >= kMostFused)
        return false;
    return std::ranges::none_of(pass, [&](const Kernel& earlier) {
        return earlier.fusion == Fusion::None || (earlier.side && kernel.side) ||
               (earlier.mayLoopLong && kernel.mayLoopLong);
    });
}

}  // namespace

StepCache& ChainBuilder::cache() {
    if (!cacheLock_.owns_lock()) cacheLock_.lock();
    return cache_.values;
}

void ChainBuilder::add(Kernel kernel) {
    // A kernel that reads only its pixel costs little in a pass that is drawn anyway.
    const bool staysAlone = kernel.changedArea || (kernel.processorPath && kernel.reads != Reads::Pixel);
    if (staysAlone || !canJoin(openPass_, kernel)) closePass();
    if (isUnbounded() && kernel.output == KernelOutput::Stored) kernel.output = KernelOutput::UnclampedColor;
    size_ = kernel.outputSize.value_or(size_);
    openPass_.push_back(std::move(kernel));
    if (staysAlone) closePass();
}

void ChainBuilder::add(std::shared_ptr<const Stage> stage) {
    closePass();
    size_ = stage->outputSize();
    chain_.push_back(std::move(stage));
}

void ChainBuilder::addWhole(WholeStage stage) {
    checkSize(stage.outputSize.width, stage.outputSize.height);
    add(std::make_shared<UntiledStage>(std::move(stage)));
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
