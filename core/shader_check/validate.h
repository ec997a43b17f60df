#pragma once

#include "core/glsl/diagnostics.h"
#include "core/glsl/preprocess.h"
#include "core/shader_check/target.h"

// Tells what a target's compiler would refuse in a shader that fragmill, being lenient, has compiled.
namespace fragmill::shader_check {

// A shader as its host would hand it to one target's compiler.
struct HostedShader {
    // It was preprocessed as `version`, and without missingMacros(). What the host adds is in file 0, where
    // nothing is reported.
    glsl::Preprocessed code;
    glsl::ShaderStage stage = glsl::ShaderStage::Fragment;
    glsl::Version version;
    std::vector<std::string> extensions;  // that the host enables
    bool hostWritesVersion = false;       // so that the author's #version line is not judged
};

// Returns the macros of extensions that fragmill defines and that the target lacks in this version.
std::vector<std::string> missingMacros(Target target, glsl::Version version);

// Returns at most one refusal for each line.
std::vector<glsl::PlacedMessage> refusalsOf(const HostedShader& shader, Target target);

}  // namespace fragmill::shader_check
