#pragma once

#include "cli/flag.h"
#include "cli/json.h"
#include "core/glsl/preprocess.h"
#include "core/glsl/shader_value.h"

// What the eval command shares with the cases that run it.
namespace fragmill::cli {

// The flags that decide the value.
struct EvalFlags {
    std::string expression;
    glsl::Environment environment;

    Flags flags();
};

// The fields `type` and `value`. A vector is a list, and a matrix a list of columns. JSON has no numbers for
// NaN and infinity, so those are the strings "nan", "inf" and "-inf".
Json valueJson(const glsl::ShaderValue& value);

}  // namespace fragmill::cli
