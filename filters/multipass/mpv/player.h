#pragma once

#include "filters/multipass/mpv/hook.h"

// The way of a picture through mpv: its stages, the passes that hook each, and the player's own between them.
namespace fragmill::multipass::mpv {

// The files are in the order of mpv's list. Throws SetupError.
MultipassShader describePlayer(const std::vector<HookFile>& files);

}  // namespace fragmill::multipass::mpv
