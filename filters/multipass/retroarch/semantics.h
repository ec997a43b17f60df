#pragma once

#include "filters/multipass/description/multipass_shader.h"
#include "filters/multipass/retroarch/preset.h"

// The names by which RetroArch gives textures, uniforms and attributes to a pass, in each language.
namespace fragmill::multipass::retroarch {

// Adds them all to the pass, which must have its rows set. Its formulas share the preset.
void addSemantics(const std::shared_ptr<const Preset>& preset, std::size_t index, Pass& pass);

}  // namespace fragmill::multipass::retroarch
