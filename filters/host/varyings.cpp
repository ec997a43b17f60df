#include "filters/host/varyings.h"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "core/support/text.h"

namespace fragmill {
namespace {

struct Hint {
    std::string_view fragment;  // of the name, in lower case
    std::string_view value;     // a vec4
};

constexpr std::string_view kTexCoord = "vec4(texCoord, 0.0, 1.0)";
constexpr std::array kHints{
    Hint{"col", "color"},  Hint{"tint", "color"},   Hint{"norm", "vec4(normal, 0.0)"}, Hint{"tex", kTexCoord},
    Hint{"uv", kTexCoord}, Hint{"pos", "position"}, Hint{"coord", kTexCoord},
};

// Whatever its name, a vec2 is far likelier to be the texture coordinate than anything else.
std::string_view valueFor(const glsl::Variable& input) {
    if (input.type.kind != ValueType::Kind::Float || input.type.columns > 1 || input.type.rows == 1) {
        return {};
    }
    const std::string name = toLower(input.name);
    const auto* hint = std::find_if(kHints.begin(), kHints.end(), [&](const Hint& candidate) {
        return name.find(candidate.fragment) != std::string::npos;
    });
    if (input.type.rows == 2 && (hint == kHints.end() || hint->fragment != "pos")) return kTexCoord;
    return hint != kHints.end() ? hint->value : std::string_view();
}

}  // namespace

std::string varyingDeclarations(const std::vector<glsl::Variable>& inputs) {
    std::string declarations;
    for (const glsl::Variable& input : inputs) {
        if (!input.isUsed) continue;
        declarations +=
            fmt::format("{}out {} {};\n", input.isFlat ? "flat " : "", input.type.spelling(), input.glName);
    }
    return declarations;
}

std::string varyingForwarder(const std::vector<glsl::Variable>& inputs) {
    std::string body;
    for (const glsl::Variable& input : inputs) {
        if (!input.isUsed) continue;
        const std::string element =
            ValueType{input.type.kind, input.type.rows, input.type.columns}.spelling();
        const std::string_view value = valueFor(input);
        for (int i = 0; i < std::max(input.type.arrayLength, 1); ++i) {
            body += fmt::format("    {}{} = {}({});\n", input.glName,
                                input.type.arrayLength > 0 ? fmt::format("[{}]", i) : "", element,
                                value.empty() ? "0" : value);
        }
    }
    return fmt::format(
        "void forwardVaryings(vec4 position, vec3 normal, vec4 color, vec2 texCoord) {{\n{}}}\n", body);
}

bool getsTexCoord(const glsl::Variable& input) {
    return valueFor(input) == kTexCoord;
}

std::vector<std::string> unknownVaryings(const std::vector<glsl::Variable>& inputs) {
    std::vector<std::string> names;
    int coordinates = 0;
    for (const glsl::Variable& input : inputs) {
        // A second coordinate is a neighbour's, or another image's.
        if (input.isUsed && (valueFor(input).empty() || (getsTexCoord(input) && ++coordinates > 1))) {
            names.push_back(input.name);
        }
    }
    return names;
}

}  // namespace fragmill
