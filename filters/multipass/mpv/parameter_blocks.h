#pragma once

#include "filters/multipass/mpv/expression.h"
#include "filters/parameter/parameter.h"

// The PARAM blocks of one mpv shader. Their values are fixed for a step, so the code gets them as macros.
namespace fragmill::multipass::mpv {

struct BoundParameters {
    std::vector<Parameter> parameters;
    Constants constants;  // the parameters' values, and the members of enumerations
    std::vector<Assignment> macros;
};

// Throws SetupError for a faulty block, or for an assignment that suits no parameter.
BoundParameters bindParameters(const glsl::SourceFile& file, const std::vector<Block>& blocks,
                               const std::vector<Assignment>& assignments);

}  // namespace fragmill::multipass::mpv
