#pragma once

#include "core/gl/types.h"
#include "core/glsl/splice.h"
#include "filters/parameter/parameter.h"

// One of RetroArch's shader files: both stages of a pass, and what its #pragma lines declare.
namespace fragmill::multipass::retroarch {

enum class Language {
    Glsl,   // compiled twice, with VERTEX or FRAGMENT defined
    Slang,  // Vulkan's GLSL, split by #pragma stage
};

// The result is empty for a shader that was not written for RetroArch.
std::optional<Language> languageOf(const glsl::SourceFile& file);

struct ShaderFile {
    // Throws SetupError.
    ShaderFile(glsl::SourceFile file, Language written, const RunContext& run);

    Language language;
    glsl::SourceFiles files;  // the shader, and then what a slang shader includes
    glsl::Splice vertex;
    glsl::Splice fragment;
    std::vector<Parameter> parameters;
    std::string name;  // an alias for its pass
    std::optional<TextureFormat> format;
};

// Sets a parameter's default. RetroArch holds no value to the range, so the range grows to hold this one.
void setDefault(Parameter& parameter, double value);

}  // namespace fragmill::multipass::retroarch
