#pragma once

#include <span>

#include "filters/multipass/mpv/mpv.h"
#include "filters/parameter/syntax.h"
#include "filters/step/step.h"

// Makes one step of mpv shaders that follow one another, since in mpv they share stages and saved textures.
namespace fragmill {

// Returns how many of the first steps are mpv shaders that can join a list. One that repeats stands alone.
std::size_t countListedMpvShaders(std::span<const std::string> steps);

// Takes each shader's key "size", which is the list's. With `canvas` this fails as makeMultipassStep() does.
std::unique_ptr<Step> makeMpvListStep(std::vector<multipass::ListedShader> list, std::optional<Size> canvas);

}  // namespace fragmill
