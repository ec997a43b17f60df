#pragma once

#include "cli/case_runner.h"
#include "cli/mutation_runner.h"
#include "core/golden/reports.h"
#include "core/system/input_record.h"
#include "core/system/run_context.h"

// Runs the cases of a suite.
namespace fragmill::cli {

// Runs the cases on several threads, in the suite's folder, and prints each result in their order. If
// `mutation` asks for that, it then scores the cases that passed.
SuiteResult runSuite(Session& session, const Path& file, const std::vector<GoldenCase>& cases,
                     CaseSettings settings, const MutationFlags& mutation, const FileSet& inputs,
                     const RunContext& context, int threads);

}  // namespace fragmill::cli
