#pragma once

#include "core/system/run_context.h"
#include "filters/multipass/description/multipass_shader.h"
#include "filters/parameter/syntax.h"
#include "filters/step/step.h"

// The one step that draws multipass shaders of every format.
namespace fragmill {

// Takes the step's own keys, media and a screen's size, and binds the other assignments. With `canvas`, the
// step draws a picture of that size from nothing.
std::unique_ptr<Step> makeMultipassStep(multipass::MultipassShader shader, StepText step,
                                        std::optional<Size> canvas, const RunContext& run);

}  // namespace fragmill
