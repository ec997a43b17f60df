#pragma once

#include "core/glsl/cross_compile.h"
#include "core/shader_check/inspect.h"
#include "core/system/run_context.h"
#include "filters/host/dialect.h"
#include "filters/host/host_code.h"
#include "filters/parameter/declaration.h"

// Compiles a user's shaders in their dialect, and finds their uniforms and parameters.
namespace fragmill {

// A user's shaders, compiled as their host would, and what they need from us. Making one needs no GL.
class HostProgram {
public:
    // Throws SetupError.
    explicit HostProgram(const ProgramRequest& request);

    [[nodiscard]] const std::string& name() const { return name_; }
    // The file of the fragment shader.
    [[nodiscard]] const Path& path() const { return fragmentCode_.files.front().path; }
    // The files that either stage is made of.
    [[nodiscard]] std::vector<Path> sourceFiles() const;
    [[nodiscard]] const Dialect& dialect() const { return *dialect_; }
    [[nodiscard]] bool mentions(std::string_view word) const { return words_.contains(word); }
    [[nodiscard]] bool hasVertexShader() const { return !vertex_.empty(); }
    // The space of the rectangle that the vertex shader was written for, when it draws a whole picture.
    [[nodiscard]] QuadSpace quadSpace() const { return quadSpace_; }
    // The samplers that were found to be cube maps by how they are read.
    [[nodiscard]] const std::vector<std::string>& inferredCubes() const { return inferredCubes_; }
    [[nodiscard]] const glsl::Spirv& fragment() const { return fragment_; }

    // The uniforms are those of both stages, in the order of the source.
    [[nodiscard]] const std::vector<glsl::Variable>& uniforms() const { return uniforms_; }
    [[nodiscard]] const std::vector<glsl::Variable>& attributes() const { return attributes_; }
    [[nodiscard]] const std::vector<glsl::Variable>& varyings() const { return varyingsRead_; }
    // A parameter for every uniform: first those that the author declared, last those that the host fills.
    [[nodiscard]] const Declaration& declaration() const { return declaration_; }

    // `ownVertex` stands in for a missing vertex shader: GLSL ES without a version that calls
    // forwardVaryings().
    [[nodiscard]] std::shared_ptr<const ProgramSource> source(int glslVersion,
                                                              std::string_view ownVertex) const;
    // Returns source() for a draw over a whole picture. It is translated only once for a cache.
    [[nodiscard]] std::shared_ptr<const ProgramSource> pictureSource(StepCache& cache) const;
    // Returns a finding for each line that the compiler of one of the policy's targets would refuse.
    [[nodiscard]] std::vector<shader_check::Finding> refusals(const shader_check::Policy& policy,
                                                              const RunContext& run) const;
    // If the context has an inspection, adds to it the refusals and what shader_check::inspect() finds in a
    // draw of this program.
    void inspect(DrawContext& context, const Draw& draw, Size size, Layout rows,
                 const FrameTime& frameTime) const;

    [[nodiscard]] Uniform finish(glsl::Finish finish) const {
        return Uniform::ofIntegers(finishName_, {static_cast<int>(finish)});
    }

private:
    void chooseDialect(const ProgramRequest& request);
    glsl::Spirv compile(const ProgramRequest& request, glsl::ShaderStage stage);
    glsl::Spirv compileFragment(const ProgramRequest& request);
    void addUniforms(std::vector<glsl::Variable> uniforms, const glsl::Tokens& tokens);
    void mentionMissingVertexShader(const RunContext& run) const;
    void checkVaryings() const;
    void declareParameters(const ProgramRequest& request);

    ProgramRequest request_;
    std::string name_;
    const Dialect* dialect_ = nullptr;
    Words words_;
    glsl::Preprocessed vertexCode_;
    glsl::Preprocessed fragmentCode_;
    glsl::Spirv vertex_;
    glsl::Spirv fragment_;
    std::vector<glsl::Variable> uniforms_;
    std::vector<glsl::Variable> attributes_;
    std::vector<glsl::Variable> varyingsRead_;
    std::vector<glsl::Variable> varyingsWritten_;
    std::vector<std::string> inferredCubes_;
    QuadSpace quadSpace_ = QuadSpace::Clip;
    std::string finishName_;
    Declaration declaration_;
    CacheHandle<std::shared_ptr<const ProgramSource>> pictureSource_;
    CacheHandle<shader_check::InstrumentedPrograms> instrumented_;
    CacheHandle<std::optional<std::vector<shader_check::Finding>>> refusals_;
};

}  // namespace fragmill
