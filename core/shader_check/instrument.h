#pragma once

#include <memory>

#include "core/glsl/preprocess.h"
#include "core/shader_check/module_writer.h"
#include "core/shader_check/sites.h"

// Rewrites a shader's SPIR-V so that, in place of a colour, it gives what happened while it ran.
namespace fragmill::shader_check {

// Returns one of the GLSL files of this folder.
std::string_view probeFile(std::string_view name);

// Compiles the shader between probes.glsl and probes_main.glsl. Nothing calls a probe yet.
std::unique_ptr<const Module> compileWithProbes(const glsl::Preprocessed& shader, glsl::ShaderStage stage);

// Copies a module, and lets a subclass put calls of probes into it. The module has the functions
// fragmillAtEnd() and fragmillStop(), the second of which takes the place of every discard.
class Instrumenter {
public:
    Instrumenter(const Module& module, SiteTable sites)
        : module_(module), writer_(module), sites_(std::move(sites)) {}
    Instrumenter(const Instrumenter&) = delete;
    Instrumenter& operator=(const Instrumenter&) = delete;
    virtual ~Instrumenter() = default;

    Instrumented run();

protected:
    // This is called only where SPIR-V allows code before the instruction.
    virtual void before(const Instruction& /*instruction*/) {}
    // Writes an instruction, or what is to take its place.
    virtual void write(const Instruction& instruction) { writer_.copy(instruction); }
    // This is called for every instruction of a function.
    virtual void after(const Instruction& /*instruction*/) {}
    // Writes the code that runs when the author's main() has returned.
    virtual void atEnd() {}

    [[nodiscard]] const Module& module() const { return module_; }
    ModuleWriter& writer() { return writer_; }
    SiteTable& sites() { return sites_; }

private:
    void stopInsteadOf(const Instruction& discard);

    const Module& module_;
    ModuleWriter writer_;
    SiteTable sites_;
};

// The result reports a bit for each line that ran.
Instrumented instrumentLines(const Module& module, const SiteFilter& filter);

// The result reports whether the output has a NaN, whether it is not finite, and the site at which that
// arose.
Instrumented instrumentOrigins(const Module& module, const SiteFilter& filter);

}  // namespace fragmill::shader_check
