#pragma once

#include <map>

#include "core/glsl/preprocess.h"
#include "core/mutation/changes.h"
#include "core/mutation/mutant.h"

// Compiles a user's shader so that any one of its mutants can be written in its place.
namespace fragmill::mutation {

class MutableShader {
public:
    // A change can make a loop endless, so all loops end once an invocation has had `loopBudget` iterations.
    // Throws SetupError if the shader does not compile.
    MutableShader(const glsl::Preprocessed& shader, glsl::ShaderStage stage, int loopBudget);

    // They are in the user's own files, also in functions that nothing calls.
    [[nodiscard]] std::vector<Mutant> mutants() const;

    // Returns what takes the place of glsl::compileToSpirv()'s result. It is unchanged if `mutant` is null,
    // or is of code that this shader does not have.
    [[nodiscard]] glsl::Spirv spirvWith(const Mutant* mutant) const;

private:
    struct Site {
        const glsl::Instruction* instruction;
        Change change;
    };

    void addSites(const glsl::Instruction& instruction, const glsl::SourceFile& file, const Path& path);

    shader_check::Module module_;
    std::map<Mutant, Site> sites_;
};

}  // namespace fragmill::mutation
