#include "filters/host/host_code.h"

#include <algorithm>

#include "core/glsl/declarations.h"
#include "core/kernel/shader_files.h"
#include "core/support/enum_names.h"
#include "core/support/error.h"

namespace fragmill {
namespace {

using glsl::ShaderStage;
using glsl::Tokens;

bool mentions(const Tokens& tokens, std::string_view word) {
    return std::ranges::find(tokens, word, &glsl::Token::text) != tokens.end();
}

std::string codeOf(std::string_view file) {
    return file.empty() ? "" : glsl::withoutComments(shaderFile(file));
}

// Shadertoy's iCh0.sampler, .size, .time and .loaded are other names for uniforms that it has anyway.
Tokens withoutChannelStructs(const Tokens& tokens) {
    const std::map<std::string, std::string> members{{"sampler", "iChannel{}"},
                                                     {"size", "iChannelResolution[{}]"},
                                                     {"time", "iChannelTime[{}]"},
                                                     {"loaded", "1"}};
    Tokens result;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const std::string& name = tokens[i].text;
        const bool isChannel =
            name.size() == 4 && name.starts_with("iCh") && name[3] >= '0' && name[3] <= '3';
        if (!isChannel || i + 2 >= tokens.size() || tokens[i + 1] != "." ||
            !members.contains(tokens[i + 2].text) || glsl::declaresGlobally(tokens, name)) {
            result.push_back(tokens[i]);
            continue;
        }
        const Tokens meant = glsl::tokenize(
            fmt::format(fmt::runtime(members.at(tokens[i + 2].text)), name[3]), tokens[i].place);
        result.insert(result.end(), meant.begin(), meant.end());
        i += 2;
    }
    return result;
}

std::string declarationsFor(const ProgramRequest& request, const Dialect& dialect, const Tokens& tokens) {
    constexpr auto kSamplerTypes = enumNames<TextureKind>({{"sampler2D", TextureKind::Flat},
                                                           {"samplerCube", TextureKind::Cube},
                                                           {"sampler3D", TextureKind::Volume}});
    std::string declarations = request.declarations;
    const auto declare = [&](std::string_view type, std::string_view name) {
        if (!type.empty() && !glsl::declaresGlobally(tokens, name))
            declarations += fmt::format("uniform {} {};", type, name);
    };
    for (const auto& [name, kind] : request.samplers) declare(nameIn(kSamplerTypes, kind), name);
    for (const HostName<UniformSemantic>& uniform : dialect.uniforms) {
        if (!request.samplers.contains(std::string(uniform.name))) declare(uniform.declaredAs, uniform.name);
    }
    return declarations;
}

std::string_view mainFileFor(const ProgramRequest& request, const Dialect& dialect, ShaderStage stage) {
    if (stage == ShaderStage::Vertex) return request.vertex ? "" : request.mainFile;
    return request.mainFile.empty() ? dialect.mainFile : request.mainFile;
}

}  // namespace

// The host's code is added after preprocessing, so that the author's macros cannot reach it.
glsl::Preprocessed withHostCode(const ProgramRequest& request, const Dialect& dialect, ShaderStage stage) {
    glsl::Environment environment = request.environment;
    environment.defines.insert(environment.defines.begin(), dialect.macros.begin(), dialect.macros.end());
    const auto preprocess = [&](const glsl::SourceFile& file) {
        glsl::Preprocessed shader =
            request.preprocess
                ? request.preprocess(stage, environment)
                : glsl::preprocess(file, dialect.assumedVersion, environment, request.run, request.common);
        shader.throwIfFailed();
        return shader;
    };
    glsl::SourceFile file =
        stage == ShaderStage::Vertex ? request.vertex.value_or(request.fragment) : request.fragment;
    glsl::Preprocessed shader = preprocess(file);
    const std::string main = codeOf(mainFileFor(request, dialect, stage));
    if (!main.empty() && !glsl::declaresGlobally(shader.tokens, "main")) {
        // Code golf makes mainImage itself a macro.
        const bool isGolfed = !mentions(shader.tokens, "mainImage") &&
                              main.find("mainImage") != std::string::npos &&
                              file.text.find("mainImage") != std::string::npos;
        file.text += "\n\n" + main;
        const Tokens after = glsl::tokenize(main);
        shader.tokens.insert(shader.tokens.end(), after.begin(), after.end());
        if (isGolfed) shader.tokens = preprocess(file).tokens;
    }
    if (!mentions(shader.tokens, "main"))
        throw glsl::CompileError(
            {glsl::diagnosticAt(shader.files, {}, "the shader has no main() or mainImage()")});
    if (dialect.semanticOfUniform("iChannelResolution")) shader.tokens = withoutChannelStructs(shader.tokens);
    const Tokens before =
        glsl::tokenize(declarationsFor(request, dialect, shader.tokens) + codeOf(dialect.libraryFile) +
                       (stage == ShaderStage::Vertex ? codeOf(dialect.vertexLibraryFile) : ""));
    shader.tokens.insert(shader.tokens.begin(), before.begin(), before.end());
    return shader;
}

}  // namespace fragmill
