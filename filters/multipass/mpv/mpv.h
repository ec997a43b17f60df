#pragma once

#include "filters/multipass/description/multipass_shader.h"

// The reader of mpv's user shaders.
namespace fragmill::multipass {

// One file of mpv's list of shaders, with values for its own parameters.
struct ListedShader {
    ProgramRequest request;
    std::vector<Assignment> assignments;
};

// The values are built into the passes, so the result takes no others. Throws SetupError.
MultipassShader readMpvList(const std::vector<ListedShader>& list);

// Reads one file with its defaults. Gives nothing for a file without hooks.
std::optional<MultipassShader> readMpv(const ProgramRequest& request);

}  // namespace fragmill::multipass
