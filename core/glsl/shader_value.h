#pragma once

#include <string>
#include <vector>

#include "core/glsl/value_type.h"

// A value that a shader has computed.
namespace fragmill::glsl {

// A scalar, a vector or a matrix.
struct ShaderValue {
    ValueType type;
    std::vector<double> components;  // column by column; a bool is 0 or 1

    // A float gets the fewest digits that tell it from its neighbours.
    [[nodiscard]] std::string spellingOf(std::size_t component) const;
    // Returns "0.5" or "vec3(0, 1, 1)".
    [[nodiscard]] std::string spelling() const;
};

}  // namespace fragmill::glsl
