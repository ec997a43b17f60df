#include "core/shader_check/webgl_rules.h"

#include <algorithm>
#include <set>
#include <tuple>

#include <fmt/core.h>

#include "core/glsl/declarations.h"
#include "core/support/text.h"

namespace fragmill::shader_check {
namespace {

using Refusals = std::vector<glsl::PlacedMessage>;

void checkNames(const glsl::Tokens& tokens, Target target, Refusals& refusals) {
    const std::size_t longest = target == Target::WebGl1 ? 256 : 1024;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        if (!glsl::isBeingDeclared(tokens, i)) continue;
        const std::string& name = tokens[i].text;
        if (name.starts_with("webgl_") || name.starts_with("_webgl_") || name.find("__") != std::string::npos)
            refusals.push_back({tokens[i].place, fmt::format("'{}': WebGL reserves this name", name)});
        if (name.size() > longest)
            refusals.push_back({tokens[i].place, fmt::format("a name has more than {} characters", longest)});
    }
}

// For the sake of old pages, browsers let a global of GLSL ES 1.00 be set from uniforms and other globals.
void checkGlobalInitialisers(const glsl::Tokens& tokens, Refusals& refusals) {
    std::set<std::string, std::less<>> forbidden;
    bool declaresInputs = false;
    std::size_t initialiser = 0;
    glsl::forEachGlobalToken(tokens, [&](std::size_t i) {
        if (tokens[i] == "varying" || tokens[i] == "attribute") declaresInputs = true;
        const bool isName =
            glsl::isBeingDeclared(tokens, i) || (tokens[i].isWord() && i > 0 && tokens[i - 1] == ",");
        if (isName && (declaresInputs || (initialiser == 0 && glsl::isCalled(tokens, i))))
            forbidden.insert(tokens[i].text);
        if (tokens[i] == "=" && initialiser == 0) initialiser = i;
        if (tokens[i] != ";") return;
        for (std::size_t at = initialiser; initialiser != 0 && at < i; ++at) {
            const std::string& word = tokens[at].text;
            const bool isBuiltIn =
                (word.starts_with("gl_") && !word.starts_with("gl_Max") && word != "gl_DepthRange") ||
                (word.starts_with("texture") && glsl::isCalled(tokens, at));
            if (tokens[at - 1] != "." && (isBuiltIn || forbidden.contains(word)))
                refusals.push_back(
                    {tokens[at].place,
                     fmt::format(
                         "'{}': a global's initialiser may use only constants, uniforms and other globals",
                         word)});
        }
        declaresInputs = false;
        initialiser = 0;
    });
}

}  // namespace

bool isWebGlExtension(std::string_view name, Target target, glsl::Version version) {
    if (target == Target::WebGl1) {
        return isAmongWords(name,
                            "GL_OES_standard_derivatives GL_EXT_shader_texture_lod GL_EXT_frag_depth "
                            "GL_EXT_draw_buffers GL_EXT_blend_func_extended GL_ANGLE_multi_draw");
    }
    return version.number >= 300 &&
           isAmongWords(
               name,
               "GL_OVR_multiview2 GL_ANGLE_multi_draw GL_ANGLE_clip_cull_distance GL_EXT_conservative_depth "
               "GL_EXT_blend_func_extended GL_NV_shader_noperspective_interpolation GL_OES_sample_variables "
               "GL_OES_shader_multisample_interpolation");
}

glsl::Tokens inFormsThatGlslangAccepts(glsl::Tokens tokens) {
    constexpr std::ptrdiff_t kPatternLength = 5;
    for (auto at = tokens.begin(); tokens.end() - at >= kPatternLength; ++at) {
        const auto& [first, second, third, fourth, fifth] = std::tie(at[0], at[1], at[2], at[3], at[4]);
        const bool isPrefixStep = first == ";" && (second == "+" || second == "-") && third == second.text &&
                                  fourth.isWord() && fifth == ")";
        const bool isArrayParameter =
            first == "[" && third == "]" && fourth.isWord() && (fifth == ")" || fifth == ",");
        if (isPrefixStep) std::rotate(at + 1, at + 3, at + 4);
        if (isArrayParameter) {
            fourth.followsSpace = true;
            std::rotate(at, at + 3, at + 4);
        }
    }
    return tokens;
}

Refusals refusalsOfWebGl(const HostedShader& shader, Target target) {
    Refusals refusals;
    checkNames(shader.code.tokens, target, refusals);
    if (shader.version.number == 100) checkGlobalInitialisers(shader.code.tokens, refusals);
    return refusals;
}

}  // namespace fragmill::shader_check
