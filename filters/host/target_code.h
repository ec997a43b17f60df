#pragma once

#include "core/shader_check/inspection.h"
#include "core/shader_check/validate.h"
#include "filters/host/host_code.h"

// Puts a user's shader into the version and the wrapper that its host would use on another platform.
namespace fragmill {

// A view of one stage of a shader that has compiled. What it was made from must outlive it.
class HostedStage {
public:
    // `code` is what withHostCode() made of the other arguments.
    HostedStage(const ProgramRequest& request, const Dialect& dialect, glsl::ShaderStage stage,
                const glsl::Preprocessed& code);

    // Returns a finding for each line that the compiler of one of the policy's targets would refuse.
    // Given the vertex stage, a fragment stage that compiles also reports why the two would not link.
    [[nodiscard]] std::vector<shader_check::Finding> refusals(const shader_check::Policy& policy,
                                                              const RunContext& run,
                                                              const HostedStage* vertex = nullptr) const;

    // Returns the code as it is compiled for OpenGL ES. Throws SetupError if it cannot be preprocessed so.
    [[nodiscard]] glsl::Preprocessed codeForEs() const;

private:
    struct Verdict {
        glsl::SourceFiles files;
        std::vector<glsl::PlacedMessage> refusals;
    };

    // Returns the versions in which the host might compile the shader, the likeliest first.
    [[nodiscard]] std::vector<glsl::Version> versionsFor(shader_check::Target target) const;
    [[nodiscard]] shader_check::HostedShader hosted(ProgramRequest request, glsl::Version version,
                                                    shader_check::Target target) const;
    [[nodiscard]] Verdict verdictAs(glsl::Version version, shader_check::Target target) const;
    [[nodiscard]] Verdict verdictOf(shader_check::Target target) const;
    [[nodiscard]] Verdict verdictOfLinking(const HostedStage& vertex, shader_check::Target target) const;

    const ProgramRequest& request_;
    const Dialect& dialect_;
    glsl::ShaderStage stage_;
    const glsl::SourceFiles& files_;
    std::optional<glsl::Version> declared_;
    bool hasOwnMain_ = false;
};

}  // namespace fragmill
