#include "filters/multipass/retroarch/retroarch.h"

#include <algorithm>
#include <functional>

#include "core/support/suggest.h"
#include "core/support/text.h"
#include "filters/multipass/retroarch/semantics.h"
#include "filters/multipass/retroarch/settings.h"
#include "filters/multipass/retroarch/slang.h"
#include "filters/multipass/retroarch/targets.h"

namespace fragmill::multipass {
namespace retroarch {
namespace {

using glsl::ShaderStage;

const Dialect& dialectOf(Language language) {
    static const Dialect glsl{.name = "retroarch",
                              .assumedVersion = {110},
                              .macros = {{"PARAMETER_UNIFORM", ""}},
                              .handling = CodeHandling::RewritesVersion,
                              .inputRows = Layout::TopDown,
                              .imageRows = Layout::TopDown,
                              .alpha = AlphaConvention::OutputIsOpaque,
                              .uniforms = {{"FrameCount", UniformSemantic::FrameIndex}},
                              .attributes = {{"Color", VertexInput::Color}}};
    static const Dialect slang{
        .name = "slang",
        .assumedVersion = {450},
        .macros = {{"VULKAN", "100"}, {"_HAS_ORIGINALASPECT_UNIFORMS", ""}, {"_HAS_FRAMETIME_UNIFORMS", ""}},
        .handling = CodeHandling::CrossCompiles,
        .inputRows = Layout::TopDown,
        .imageRows = Layout::TopDown,
        .alpha = AlphaConvention::OutputIsOpaque,
        .uniforms = {{"FrameCount", UniformSemantic::FrameIndex}}};
    return language == Language::Glsl ? glsl : slang;
}

glsl::Preprocessed preprocessStage(const ShaderFile& shader, const RunContext& run, ShaderStage stage,
                                   glsl::Environment environment) {
    const bool isVertex = stage == ShaderStage::Vertex;
    if (shader.language == Language::Glsl)
        environment.defines.push_back({isVertex ? "VERTEX" : "FRAGMENT", ""});
    const glsl::Version version =
        glsl::declaredVersion(shader.files.front()).value_or(dialectOf(shader.language).assumedVersion);
    glsl::Preprocessed code =
        (isVertex ? shader.vertex : shader.fragment).preprocess(shader.files, version, environment, run);
    code.throwIfFailed();
    return code;
}

glsl::Preprocessed codeOfStage(const ShaderFile& shader, const RunContext& run, ShaderStage stage,
                               const glsl::Environment& environment) {
    glsl::Preprocessed code = preprocessStage(shader, run, stage, environment);
    if (shader.language == Language::Glsl) return code;
    if (stage == ShaderStage::Vertex) {
        lowerVertexStage(code.tokens);
    } else {
        lowerFragmentStage(code.tokens,
                           preprocessStage(shader, run, ShaderStage::Vertex, environment).tokens);
    }
    return code;
}

ProgramRequest programOf(const Preset& preset, const PresetPass& pass, const ProgramRequest& users) {
    const glsl::SourceFile named{.path = pass.shader->files.front().path};
    ProgramRequest program{.run = users.run,
                           .fragment = named,
                           .vertex = named,
                           .dialect = &dialectOf(preset.language),
                           .environment = users.environment};
    program.preprocess = [shader = pass.shader, run = users.run](ShaderStage stage,
                                                                 const glsl::Environment& environment) {
        return codeOfStage(*shader, run, stage, environment);
    };
    for (const PresetPass& other : preset.passes) {
        const bool isName = !other.alias.empty() && !isDigit(other.alias.front()) &&
                            std::ranges::all_of(other.alias, isWordCharacter);
        if (preset.language == Language::Glsl && isName)
            program.environment.defines.push_back({other.alias + "_ALIAS", ""});
    }
    return program;
}

MultipassShader describe(const std::shared_ptr<const Preset>& preset, const ProgramRequest& request) {
    // At this multiple, scanlines and a mask of three pixels can be told apart.
    constexpr int kUsualScale = 4;
    // Some presets build their mask in a share of the screen, and draw black on one that no display has.
    constexpr int kLeastDisplaySide = 480;
    const std::size_t passes = preset->passes.size();
    MultipassShader shader{.dialect = &dialectOf(preset->language), .parameters = preset->parameters};
    shader.screen = Screen{.shown = bufferOfPicture(passes),
                           .unscaled = bufferOfPicture(passes),
                           .trialScales = {kUsualScale},
                           .leastTrialSide = kLeastDisplaySide,
                           .inputTexture = std::bind_front(inputTextureOf, preset->language)};
    for (std::size_t picture = 0; picture <= passes; ++picture) {
        shader.buffers.push_back({.name = bufferOfPicture(picture),
                                  .format = picture > 0 ? formatOfTarget(*preset, picture - 1) : std::nullopt,
                                  .lifetime = PassBuffer::Lifetime::Frame});
    }
    for (std::size_t i = 0; i < passes; ++i) {
        // GL counts a window's rows from the bottom.
        const bool isOnWindow = preset->language == Language::Glsl && drawsOnScreen(*preset, i);
        Pass& pass =
            shader.passes.emplace_back(Pass{.program = programOf(*preset, preset->passes[i], request),
                                            .target = bufferOfPicture(i + 1),
                                            .rows = isOnWindow ? Layout::BottomUp : Layout::TopDown});
        pass.extent = [preset, i](const FrameState& frame) { return extentOfPicture(*preset, i + 1, frame); };
        addSemantics(preset, i, pass);
    }
    return shader;
}

std::optional<Preset> presetIn(const ProgramRequest& request) {
    const glsl::SourceFile& file = request.fragment;
    if (isAmongWords(extensionOf(file.path), "glslp slangp") || looksLikePreset(file.text))
        return readPreset(file, request.run);

    // A user who names a stage or a dialect means the file as an ordinary shader.
    const bool isSteered = request.vertex || request.dialect != nullptr ||
                           findNamed(request.environment.defines, "FRAGMENT") != nullptr;
    const std::optional<Language> language = languageOf(file);
    if (!language || (isSteered && language == Language::Glsl)) return std::nullopt;
    return presetOfOneShader(file, *language, request.run);
}

}  // namespace
}  // namespace retroarch

std::optional<MultipassShader> readRetroArch(const ProgramRequest& request) {
    std::optional<retroarch::Preset> preset = retroarch::presetIn(request);
    if (!preset) return std::nullopt;
    return retroarch::describe(std::make_shared<const retroarch::Preset>(std::move(*preset)), request);
}

}  // namespace fragmill::multipass
