#pragma once

#include "filters/host/host_program.h"

// Finds the vertex shader that a fragment shader was written for.
namespace fragmill {

struct VertexShaderMatch {
    Path path;
    std::shared_ptr<const HostProgram> program;  // of both stages
};

// Tries the vertex shaders in the folder: one with the fragment shader's name; the only one, if the fragment
// shader has inputs; and any, if it has inputs that nothing else can fill. The first is taken that links with
// the fragment shader and can draw a picture's rectangle. `alone` was compiled from `request`.
std::optional<VertexShaderMatch> findVertexShader(const HostProgram& alone, ProgramRequest request);

}  // namespace fragmill
