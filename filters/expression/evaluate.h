#pragma once

#include <exception>
#include <span>

#include "core/glsl/preprocess.h"
#include "core/glsl/shader_value.h"
#include "core/pipeline/device.h"
#include "core/shader_check/inspection.h"

// Evaluates GLSL expressions on the device, many with one shader.
namespace fragmill {

// What one expression gave. It does not depend on the others that were evaluated with it.
struct Evaluation {
    shader_check::Inspection inspection;
    std::vector<Message> warnings;
    glsl::ShaderValue value;
    std::exception_ptr failure;  // an Error, if there is no value

    // Throws the failure, if there was one.
    [[nodiscard]] const glsl::ShaderValue& valueOrThrow() const {
        if (failure) std::rethrow_exception(failure);
        return value;
    }
};

// A driver's time to compile a shader grows faster than its length, so callers give no more than this at
// once.
inline constexpr std::size_t kExpressionsPerShader = 64;

// Returns an evaluation for each expression, which sees the environment's preludes and macros. `wanted` says
// what to look for in each. Warnings go into the evaluations, and not to `run`.
std::vector<Evaluation> evaluateExpressions(std::span<const std::string> expressions,
                                            const glsl::Environment& environment,
                                            const shader_check::Inspection& wanted,
                                            const std::shared_ptr<Device>& device, const RunContext& run);

}  // namespace fragmill
