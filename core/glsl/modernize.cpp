#include "core/glsl/modernize.h"

#include <algorithm>
#include <array>
#include <set>
#include <span>

#include <fmt/core.h>

#include "core/glsl/declarations.h"
#include "core/glsl/value_type.h"
#include "core/support/suggest.h"
#include "core/support/text.h"

namespace fragmill::glsl {
namespace {

constexpr std::string_view kPrefix = "author_";

// Ordinary names in some version, but keywords or reserved in the superset.
constexpr std::string_view kLaterKeywords =
    "active buffer case centroid coherent common filter flat half fixed image1D image2D image3D imageCube "
    "input layout long "
    "noperspective output packed partition patch precise readonly resource restrict sample shared short "
    "smooth subroutine superp "
    "uint unsigned uvec2 uvec3 uvec4 volatile writeonly double dvec2 dvec3 dvec4 dmat2 dmat3 dmat4 "
    "mat2x2 mat2x3 mat2x4 mat3x2 mat3x3 mat3x4 mat4x2 mat4x3 mat4x4 sampler1DArray sampler2DArray "
    "samplerBuffer";

struct Respelling {
    std::string_view name;
    std::string_view modern;
};

constexpr std::array kTextureFunctions{
    Respelling{"texture2D", "texture"},
    Respelling{"texture3D", "texture"},
    Respelling{"textureCube", "texture"},
    Respelling{"texture2DProj", "textureProj"},
    Respelling{"texture2DLod", "textureLod"},
    Respelling{"textureCubeLod", "textureLod"},
    Respelling{"texture2DGrad", "textureGrad"},
    Respelling{"textureCubeGrad", "textureGrad"},
    Respelling{"texture2DProjLod", "textureProjLod"},
    Respelling{"texture2DProjGrad", "textureProjGrad"},
    Respelling{"texelFetch2D", "texelFetch"},
    Respelling{"textureSize2D", "textureSize"},
};

// The variables of fixed-function GL, which we declare under the prefix where they are used.
struct LegacyVariable {
    std::string_view name;
    std::string_view inVertexShader;
    std::string_view inFragmentShader;
    std::string_view suffix;
};

constexpr std::array kLegacyVariables{
    LegacyVariable{"gl_FragColor", "", "vec4", " = vec4(0.0, 0.0, 0.0, 1.0)"},
    LegacyVariable{"gl_FragData", "", "vec4", "[8]"},
    LegacyVariable{"gl_TexCoord", "out vec4", "in vec4", "[4]"},
    LegacyVariable{"gl_FrontColor", "out vec4", "in vec4"},
    LegacyVariable{"gl_Color", "in vec4"},
    LegacyVariable{"gl_Vertex", "in vec4"},
    LegacyVariable{"gl_Normal", "in vec3"},
    LegacyVariable{"gl_MultiTexCoord0", "in vec4"},
    LegacyVariable{"gl_ModelViewProjectionMatrix", "uniform mat4", "uniform mat4"},
    LegacyVariable{"gl_ModelViewMatrix", "uniform mat4", "uniform mat4"},
    LegacyVariable{"gl_ProjectionMatrix", "uniform mat4", "uniform mat4"},
    LegacyVariable{"gl_NormalMatrix", "uniform mat3", "uniform mat3"},
    LegacyVariable{"gl_TextureMatrix", "uniform mat4", "uniform mat4", "[1]"},
};

std::set<std::string> ownFunctions(const Tokens& tokens) {
    std::set<std::string> names;
    forEachGlobalToken(tokens, [&](std::size_t i) {
        if (isBeingDeclared(tokens, i) && isCalled(tokens, i)) names.insert(tokens[i].text);
    });
    return names;
}

// After a comma, "float a, sample;" declares too: a keyword could not stand before these.
std::set<std::string> keywordsUsedAsNames(const Tokens& tokens) {
    const std::vector<std::string_view> keywords = splitAtSpaces(kLaterKeywords);
    std::set<std::string> names;
    for (std::size_t i = 1; i + 1 < tokens.size(); ++i) {
        const bool isListed =
            tokens[i - 1] == "," && (tokens[i + 1] == "=" || tokens[i + 1] == ";" || tokens[i + 1] == ",");
        if ((isListed || isBeingDeclared(tokens, i)) &&
            std::find(keywords.begin(), keywords.end(), tokens[i].text) != keywords.end()) {
            names.insert(tokens[i].text);
        }
    }
    return names;
}

const Respelling* findTextureFunction(std::string_view name) {
    if (name.ends_with("EXT") || name.ends_with("ARB")) name.remove_suffix(3);
    return findNamed(kTextureFunctions, name);
}

// The last of the words that follow `first`: in a declaration, the name, which the type precedes.
std::size_t nameAfter(const Tokens& tokens, std::size_t first) {
    while (first + 1 < tokens.size() && tokens[first + 1].isWord()) ++first;
    return first;
}

void respellNames(Tokens& tokens, ShaderStage stage, bool renamesOwnFunctions) {
    const std::set<std::string> own = ownFunctions(tokens);
    const std::set<std::string> keywords = keywordsUsedAsNames(tokens);
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        std::string& text = tokens[i].text;
        const bool called = isCalled(tokens, i);
        const bool isOwnCall = called && own.contains(text);
        // The modern texture functions must stay reachable, whatever the author named like them.
        const bool hidesTextureFunction =
            (isOwnCall || !called) &&
            std::any_of(kTextureFunctions.begin(), kTextureFunctions.end(),
                        [&](const Respelling& function) { return function.modern == text; });
        const bool isWrappedMain = text == "main" && stage == ShaderStage::Fragment;
        // glslang takes any ".length" for the method.
        if (keywords.contains(text) || (text == "length" && !called) || hidesTextureFunction ||
            isWrappedMain || (isOwnCall && renamesOwnFunctions && text != "main")) {
            text.insert(0, kPrefix);
        } else if (const Respelling* function = called && !isOwnCall ? findTextureFunction(text) : nullptr) {
            text = function->modern;
        } else if (text == "attribute" || text == "varying") {
            text = text == "varying" && stage == ShaderStage::Vertex ? "out" : "in";
        } else if (text == "gl_Color" && stage == ShaderStage::Fragment) {
            text = "gl_FrontColor";
        } else if (text == "invariant" && stage == ShaderStage::Fragment) {
            text.clear();
        } else if (text == "samplerExternalOES") {
            text = "sampler2D";
        } else if (text == "gl_FragDepthEXT") {
            text = "gl_FragDepth";
        }
    }
}

bool mentions(const Tokens& tokens, std::string_view word) {
    return std::find(tokens.begin(), tokens.end(), word) != tokens.end();
}

void prepend(Tokens& tokens, std::string_view code) {
    const Tokens added = tokenize(code);
    tokens.insert(tokens.begin(), added.begin(), added.end());
}

void declareLegacyVariables(Tokens& tokens, ShaderStage stage) {
    if (mentions(tokens, "ftransform")) {
        std::for_each(tokens.begin(), tokens.end(), [](Token& token) {
            token.text = token == "ftransform" ? "author_ftransform" : token.text;
        });
        prepend(tokens, "vec4 author_ftransform() { return gl_ModelViewProjectionMatrix * gl_Vertex; }");
    }
    for (const LegacyVariable& variable : kLegacyVariables) {
        const std::string_view declaration =
            stage == ShaderStage::Vertex ? variable.inVertexShader : variable.inFragmentShader;
        if (declaration.empty() || !mentions(tokens, variable.name)) continue;
        prepend(tokens, fmt::format("{} {}{};", declaration, variable.name, variable.suffix));
        for (Token& token : tokens) {
            if (token == variable.name) token.text.insert(0, kPrefix);
        }
    }
}

std::string asColor(const std::string& expression, int components) {
    constexpr std::array kPadding{", 0.0, 0.0, 1.0", ", 0.0, 1.0", ", 1.0", ""};
    return fmt::format("vec4({}{})", expression, kPadding.at(static_cast<std::size_t>(components - 1)));
}

// Drops the qualifiers of "layout(...) out TYPE name;", and returns the colour at location 0, or the first.
std::string demoteOutputs(Tokens& tokens) {
    std::string color;
    std::size_t statement = 0;
    forEachGlobalToken(tokens, [&](std::size_t i) {
        if (tokens[i] == ";" || (i > 0 && tokens[i - 1] == "}")) statement = tokens[i] == ";" ? i + 1 : i;
        if (tokens[i] != "out") return;
        const std::size_t name = nameAfter(tokens, i + 1);
        if (name + 1 >= tokens.size()) return;
        const std::size_t typeName = name - 1;
        const bool isArray = tokens[name + 1] == "[";
        const auto type = ValueType::parse(tokens[typeName].text);
        if (!type) return;
        const std::span qualifiers = std::span(tokens).subspan(statement, typeName - statement);
        if (color.empty() || std::find(qualifiers.begin(), qualifiers.end(), "0") != qualifiers.end()) {
            color = asColor(tokens[name].text + (isArray ? "[0]" : ""), type->rows);
        }
        // Blank, not removed: the walk still counts the parentheses that it has passed.
        for (Token& token : qualifiers) token.text.clear();
    });
    return color;
}

// Desktop drivers overlook a ";" after a function, or after another.
void dropStraySemicolons(Tokens& tokens) {
    std::optional<std::size_t> previous;
    std::vector<std::size_t> strays;
    forEachGlobalToken(tokens, [&](std::size_t i) {
        const bool followsFunction = previous && tokens[*previous + 1] == "(" && tokens[i - 1] == "}";
        if (tokens[i] == ";" && (!previous || tokens[*previous] == ";" || followsFunction)) {
            strays.push_back(i);
        }
        previous = i;
    });
    for (const std::size_t stray : strays) tokens[stray].text.clear();
}

// Integers stay constant, for the sizes of arrays.
void dropGlobalConst(Tokens& tokens) {
    forEachGlobalToken(tokens, [&](std::size_t i) {
        const std::size_t name = nameAfter(tokens, i);
        const bool isInteger = name > i && tokens[name - 1] == "int";
        if (tokens[i] == "const" && name > i && !isInteger) tokens[i].text.clear();
    });
}

}  // namespace

Modernized modernize(Tokens tokens, ShaderStage stage, Workarounds workarounds) {
    respellNames(tokens, stage, workarounds.renamesOwnFunctions);
    if (workarounds.dropsGlobalConst) dropGlobalConst(tokens);
    tokens = withZeroedLocals(tokens);
    std::string color = stage == ShaderStage::Fragment ? demoteOutputs(tokens) : "";
    if (mentions(tokens, "gl_FragData")) color = fmt::format("{}gl_FragData[0]", kPrefix);
    if (mentions(tokens, "gl_FragColor")) color = fmt::format("{}gl_FragColor", kPrefix);
    dropStraySemicolons(tokens);
    declareLegacyVariables(tokens, stage);
    return {std::move(tokens), color};
}

std::string hiddenName(std::string_view name) {
    return fmt::format("{}{}", kPrefix, name);
}

std::string withAuthorsNames(const std::string& text) {
    return replaceAll(text, kPrefix, "");
}

}  // namespace fragmill::glsl
