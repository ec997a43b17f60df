#pragma once

#include "core/glsl/shader_value.h"
#include "core/toml/value.h"

// The value that a case with an expression must give.
namespace fragmill {

// This allows for the rounding of a few operations on numbers near 1.
inline constexpr double kUsualWithin = 1e-5;

struct Expectation {
    std::vector<double> components;  // column by column; a bool is 0 or 1

    // Reads a number, a bool, a list of those, or a list of columns.
    static Expectation read(const TomlValue& expect);

    // Says how the value falls short, or gives nothing if each component is within the distance of its own.
    [[nodiscard]] std::optional<std::string> mismatchOf(const glsl::ShaderValue& value, double within) const;
};

}  // namespace fragmill
