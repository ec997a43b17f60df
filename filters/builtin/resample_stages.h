#pragma once

#include "core/image/axis_weights.h"
#include "filters/step/chain_builder.h"

// The pair of passes that blur, resize and pixelate share, each with weights of its own.
namespace fragmill {

// What is averaged: the stored values, or the light that they stand for in sRGB.
enum class Averaging { Stored, Light };

enum class RunsOn { Device, DeviceOrProcessor };

// Applies the resamplings one after another, with colour weighted by alpha and no rounding until the end.
void addResampling(ChainBuilder& chain, const std::string& step, std::vector<Resampling> rounds,
                   Averaging averaging = Averaging::Stored, RunsOn runsOn = RunsOn::DeviceOrProcessor);

}  // namespace fragmill
