#pragma once

#include "cli/case_runner.h"
#include "core/golden/reports.h"

namespace fragmill::cli {

// Runs the cases on several threads, in the suite's folder, and prints each result in their order.
SuiteResult runSuite(Session& session, const Path& file, const std::vector<GoldenCase>& cases,
                     CaseSettings settings, const InputGuard& inputs, int threads);

}  // namespace fragmill::cli
