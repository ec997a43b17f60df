#include "core/glsl/shader_value.h"

#include <cmath>

#include <fmt/format.h>

#include "core/support/text.h"

namespace fragmill::glsl {

std::string ShaderValue::spellingOf(std::size_t component) const {
    const double number = components.at(component);
    if (type.kind == ValueType::Kind::Bool) return number != 0 ? "true" : "false";
    if (type.kind != ValueType::Kind::Float) return fmt::format("{:.0f}", number);
    return std::isnan(number) ? "nan" : fmt::format("{}", static_cast<float>(number));
}

std::string ShaderValue::spelling() const {
    std::vector<std::string> parts;
    parts.reserve(components.size());
    for (std::size_t i = 0; i < components.size(); ++i) parts.push_back(spellingOf(i));
    return parts.size() == 1 ? parts.front() : fmt::format("{}({})", type.spelling(), join(parts, ", "));
}

}  // namespace fragmill::glsl
