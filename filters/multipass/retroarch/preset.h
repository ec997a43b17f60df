#pragma once

#include "filters/multipass/retroarch/shader_file.h"

// A RetroArch preset with its values checked and its shaders read.
namespace fragmill::multipass::retroarch {

// How one side of a pass's target is sized.
struct Scale {
    enum class Type { Source, Viewport, Absolute };

    Type type = Type::Source;
    double factor = 1;  // or pixels
};

struct TargetScale {
    Scale x;
    Scale y;
};

struct PresetPass {
    std::shared_ptr<const ShaderFile> shader;
    Sampling sampling{Sampling::Filter::Nearest, Sampling::Wrap::Border};  // of the pass's source
    std::optional<TargetScale> scale;  // without one, the last pass draws on the screen itself
    bool isFloat = false;
    bool isSrgb = false;
    std::string alias;
    std::int64_t frameCountModulus = 0;  // 0 for none
};

struct LookupTexture {
    std::string name;
    Path file;
    Sampling sampling;
};

struct Preset {
    Language language = Language::Glsl;
    std::vector<PresetPass> passes;
    std::vector<LookupTexture> textures;
    std::vector<Parameter> parameters;        // with the preset's values for defaults
    std::optional<std::size_t> feedbackPass;  // the one whose last frame GLSL can read
};

// These throw SetupError, which names the line at fault.
Preset readPreset(const glsl::SourceFile& file, const RunContext& run);
Preset presetOfOneShader(const glsl::SourceFile& file, Language language, const RunContext& run);

}  // namespace fragmill::multipass::retroarch
