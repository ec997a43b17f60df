#include "core/shader_check/link_rules.h"

#include <algorithm>
#include <map>

#include "core/glsl/declarations.h"
#include "core/support/text.h"

namespace fragmill::shader_check {
namespace {

struct UniformPrecision {
    std::string_view precision;
    glsl::Place place;
};

// The type whose default precision a value takes. It is empty for one that has no precision to compare.
std::string_view precisionTypeOf(std::string_view type) {
    if (type == "float" || type.starts_with("vec") || type.starts_with("mat")) return "float";
    return type == "int" || type == "uint" || type.starts_with("ivec") || type.starts_with("uvec") ? "int"
                                                                                                   : "";
}

// The uniforms of numbers that the author declares and uses, by name.
std::map<std::string_view, UniformPrecision> usedUniformsOf(const HostedShader& shader) {
    const glsl::Tokens& tokens = shader.code.tokens;
    const bool isVertex = shader.stage == glsl::ShaderStage::Vertex;
    std::map<std::string_view, std::string_view> defaults{{"float", isVertex ? "highp" : ""},
                                                          {"int", isVertex ? "highp" : "mediump"}};
    std::map<std::string_view, UniformPrecision> uniforms;
    // These describe the statement that is being read.
    std::string_view keyword;
    std::string_view qualifier;
    std::string_view type;
    glsl::forEachGlobalToken(tokens, [&](std::size_t i) {
        const std::string_view word = tokens[i].text;
        if (word == ";") {
            if (keyword == "precision" && !type.empty()) defaults[type] = qualifier;
            keyword = qualifier = type = {};
        } else if (word == "precision" || word == "uniform") {
            keyword = word;
            qualifier = type = {};
        } else if (type.empty() && isAmongWords(word, "lowp mediump highp")) {
            qualifier = word;
        } else if (type.empty()) {
            type = precisionTypeOf(word);
        } else if (keyword == "uniform" && (glsl::isBeingDeclared(tokens, i) || tokens[i - 1] == ",")) {
            const bool isUsed = std::ranges::count(tokens, word, &glsl::Token::text) > 1;
            if (isUsed && tokens[i].place.file > 0)
                uniforms[word] = {qualifier.empty() ? defaults[type] : qualifier, tokens[i].place};
        }
    });
    return uniforms;
}

}  // namespace

std::vector<glsl::PlacedMessage> linkRefusalsOf(const HostedShader& vertex, const HostedShader& fragment) {
    if (!vertex.version.isEs || !fragment.version.isEs) return {};
    if (vertex.version.number != fragment.version.number && !fragment.hostWritesVersion) {
        return {{{1, 1},
                 fmt::format("its version is {}, but its vertex shader's is {}; the two must be the same",
                             fragment.version.number, vertex.version.number)}};
    }
    std::vector<glsl::PlacedMessage> refusals;
    const auto inVertex = usedUniformsOf(vertex);
    for (const auto& [name, own] : usedUniformsOf(fragment)) {
        const auto other = inVertex.find(name);
        if (other == inVertex.end() || own.precision.empty() || own.precision == other->second.precision)
            continue;
        refusals.push_back(
            {own.place,
             fmt::format("the uniform {} is {} here, but {} in the vertex shader; the two must be the same",
                         name, own.precision, other->second.precision)});
    }
    return refusals;
}

}  // namespace fragmill::shader_check
