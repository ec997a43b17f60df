#pragma once

#include "filters/host/host_program.h"
#include "filters/multipass/description/multipass_shader.h"

// Compiles any file of a shader repository as what it is, with no device.
namespace fragmill {

enum class ShaderRole {
    Step,     // It runs as a step: a fragment shader, a multipass shader, or a file with @reads.
    Vertex,   // It is a whole vertex shader.
    Library,  // It has no main(), and is there to be included.
};

// Returns a few words such as "a vertex shader".
std::string_view describe(ShaderRole role);

struct CompiledFile {
    ShaderRole role = ShaderRole::Step;
    // A step has a program for each pass, unless it is a file with @reads.
    std::vector<std::shared_ptr<const HostProgram>> programs;
    std::optional<multipass::MultipassShader> multipass;

    // A vertex shader or a file of functions that was compiled by itself.
    struct LoneStage {
        ProgramRequest request;  // with its dialect
        glsl::ShaderStage stage = glsl::ShaderStage::Fragment;
        glsl::Preprocessed code;
    };
    std::optional<LoneStage> loneStage;

    // Adds a finding for each line that the compiler of one of the inspection's targets would refuse.
    void validate(shader_check::Inspection& inspection, const RunContext& run) const;
};

// The file is a shader, but of a language or a stage that fragmill does not compile.
class UnsupportedShader : public SetupError {
public:
    using SetupError::SetupError;
};

// Compiles the file that is the request's `fragment`, whatever its role. `assignments` are for the parameters
// of a file with @reads. Throws SetupError, which is a glsl::CompileError if the compiler refuses the code.
CompiledFile compileShaderFile(ProgramRequest request, const std::vector<Assignment>& assignments = {});

// The same for a file's name, or else for the text of a step.
CompiledFile compileShaderFile(const std::string& text, const glsl::Environment& environment,
                               const RunContext& run);

}  // namespace fragmill
