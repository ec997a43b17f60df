#pragma once

#include "filters/step/chain_builder.h"

// Says for which pictures a built-in step can run on the processor.
namespace fragmill {

using StreamFunction = decltype(ProcessorPath::run);

// For a step that only moves pixels. Its shader also clamps floats, so those are left to the device.
inline std::optional<ProcessorPath> movingPath(const ChainBuilder& chain, StreamFunction run) {
    if (chain.depth() == Depth::Float) return std::nullopt;
    return ProcessorPath{ProcessorPath::Matches::AnyDevice, std::move(run)};
}

inline std::optional<ProcessorPath> eightBitPath(const ChainBuilder& chain, ProcessorPath::Matches matches,
                                                 StreamFunction run) {
    if (chain.depth() != Depth::Bits8) return std::nullopt;
    return ProcessorPath{matches, std::move(run)};
}

}  // namespace fragmill
