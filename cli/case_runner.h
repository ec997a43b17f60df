#pragma once

#include <span>

#include "cli/session.h"
#include "core/batch/plan.h"
#include "core/golden/judge.h"
#include "core/system/input_record.h"
#include "core/system/run_context.h"

// Runs the cases of a suite, each by itself or, where that is faster, a batch at a time.
namespace fragmill::cli {

struct CaseSettings {
    JudgeSettings judging;
    shader_check::Inspection inspection;  // what to look for in every case, beside what it asks for itself
    std::string renderer;
    Path scratch;             // where the command that reproduces a failure would write
    glsl::Compiler compiler;  // for the shaders that are drawn, if not the usual one
};

// Cases that run together.
using CaseBatch = std::vector<const GoldenCase*>;

// Puts the expressions that can share a shader into batches, and every other case into one of its own. The
// batches are in the order of their first cases.
std::vector<CaseBatch> batchesOf(std::span<const GoldenCase* const> cases);

// Runs the cases' command lines in this process, in the current folder, and judges what they give. `inputs`
// are the suite's, which no golden may be. A case's warnings go into its result, and the files that it reads
// into the record of `suite`. Several batches may run at once.
std::vector<CaseResult> runBatch(Session& session, const CaseBatch& batch, const CaseSettings& settings,
                                 const FileSet& inputs, const RunContext& suite);

}  // namespace fragmill::cli
