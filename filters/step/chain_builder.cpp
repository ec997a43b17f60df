#include "filters/step/chain_builder.h"

#include "filters/kernel/kernel_stage.h"

namespace fragmill {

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

Chain ChainBuilder::finish() {
    closePass();
    return std::move(chain_);
}

void ChainBuilder::closePass() {
    if (!openPass_.empty())
        chain_.push_back(std::make_unique<KernelStage>(std::exchange(openPass_, {}), size_));
}

}  // namespace fragmill
