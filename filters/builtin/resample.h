#pragma once

#include "filters/builtin/axis_weights.h"
#include "filters/step/chain_builder.h"

namespace fragmill {

struct Resampling {
    AxisWeights across;
    AxisWeights down;
};

// Applies the resamplings in turn, with colour weighted by alpha and no rounding until the end.
void addResampling(ChainBuilder& chain, const std::string& step, std::vector<Resampling> rounds);

}  // namespace fragmill
