#pragma once

#include <string>

#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>

#include "core/glsl/shader_stage.h"

// The one way in which glslang is set up, for preprocessing and for compiling.
namespace fragmill::glsl {

// Desktop GLSL 4.50 accepts nearly all that any older or embedded version does.
inline constexpr int kSupersetVersion = 450;
inline constexpr std::string_view kSupersetHeader = "#version 450\n";
// The oldest GLSL ES of which glslang makes SPIR-V.
inline constexpr std::string_view kEsHeader = "#version 310 es\n";

// A glslang shader that owns its text. All are set up alike, because glslang spends tens of milliseconds
// on its table of built-ins for each combination of version and target.
class GlslangShader {
public:
    GlslangShader(ShaderStage stage, std::string text) : text_(std::move(text)), shader_(startFor(stage)) {
        shader_.setStrings(&pointer_, 1);
    }

    void targetSpirv() {
        constexpr int kOpenGlSemantics = 100;
        shader_.setEnvInput(glslang::EShSourceGlsl, shader_.getStage(), glslang::EShClientOpenGL,
                            kOpenGlSemantics);
        shader_.setEnvClient(glslang::EShClientOpenGL, glslang::EShTargetOpenGL_450);
        shader_.setEnvTarget(glslang::EShTargetSpv, glslang::EShTargetSpv_1_0);
        shader_.setAutoMapLocations(true);
        shader_.setAutoMapBindings(true);
    }

    [[nodiscard]] bool parse(const TBuiltInResource& resources = *GetDefaultResources(),
                             EShMessages messages = EShMsgDefault) {
        return shader_.parse(&resources, kSupersetVersion, false, messages);
    }
    [[nodiscard]] bool preprocess(glslang::TShader::Includer& includer, std::string& output) {
        return shader_.preprocess(GetDefaultResources(), kSupersetVersion, ECoreProfile, false, false,
                                  EShMsgDefault, &output, includer);
    }
    [[nodiscard]] const char* log() { return shader_.getInfoLog(); }
    [[nodiscard]] glslang::TShader& get() { return shader_; }

private:
    static EShLanguage startFor(ShaderStage stage) {
        [[maybe_unused]] static const bool started = glslang::InitializeProcess();
        return stage == ShaderStage::Vertex ? EShLangVertex : EShLangFragment;
    }

    std::string text_;
    const char* pointer_ = text_.c_str();
    glslang::TShader shader_;
};

}  // namespace fragmill::glsl
