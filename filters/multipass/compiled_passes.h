#pragma once

#include "filters/host/host_program.h"
#include "filters/multipass/description/multipass_shader.h"

// Compiles the passes of a multipass shader.
namespace fragmill::multipass {

// A multipass shader with its programs compiled, and a channel for each sampler that they read. Making one
// needs no GL.
struct CompiledPasses {
    // Throws SetupError.
    explicit CompiledPasses(MultipassShader description);

    MultipassShader shader;
    std::vector<std::shared_ptr<const HostProgram>> programs;  // for each pass
    Declaration declaration;  // the description's parameters, and then the other uniforms
};

}  // namespace fragmill::multipass
