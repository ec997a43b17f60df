#include "filters/multipass/readers.h"

#include <algorithm>
#include <cmath>

#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/text.h"
#include "filters/multipass/mpv/mpv.h"
#include "filters/multipass/retroarch/retroarch.h"

namespace fragmill::multipass {

std::optional<MultipassShader> readMultipassShader(const ProgramRequest& request) {
    // These two have limits of their own.
    for (const auto read : {readMpv, readRetroArch}) {
        if (std::optional<MultipassShader> shader = read(request)) return shader;
    }
    for (const auto read :
         {readShadertoyJson, readIsf, readShadertoyDirectives, readTransition, readViewerBuffers}) {
        std::optional<MultipassShader> shader = read(request);
        if (!shader) continue;
        if (shader->passes.size() > limits::kShaderPasses) {
            throw SetupError("{}: {} passes are more than the limit of {}", request.fragment.name(),
                             shader->passes.size(), limits::kShaderPasses);
        }
        return shader;
    }
    return std::nullopt;
}

std::optional<std::string> defaultFromGlsl(std::string_view text, const ValueType& type) {
    text = trim(text);
    const std::size_t open = text.find('(');
    const bool isConstructed = open != std::string_view::npos &&
                               std::ranges::all_of(trim(text.substr(0, open)), isWordCharacter) &&
                               !isDigit(text[0]) && type.components() > 1;
    text = isConstructed ? text.substr(open + 1, text.find(')') - open - 1)
                         : text.substr(0, text.find_first_of(" \t;,*/"));
    std::vector<std::string> values;
    for (std::string_view value : split(text, ',')) {
        value = trim(value);
        if (value.ends_with('f') || value.ends_with('u')) value.remove_suffix(1);
        const std::optional<double> number =
            value == "true" || value == "false" ? (value == "true" ? 1 : 0) : parseNumber(value);
        if (!number) return std::nullopt;
        values.push_back(
            fmt::format("{}", type.kind == ValueType::Kind::Float ? *number : std::trunc(*number)));
        if (type.kind == ValueType::Kind::Bool) values.back() = *number != 0 ? "true" : "false";
    }
    if (values.size() == 1) values.resize(type.components(), std::string(values[0]));
    return values.size() == type.components() ? std::optional(join(values, ",")) : std::nullopt;
}

}  // namespace fragmill::multipass
