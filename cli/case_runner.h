#pragma once

#include "cli/session.h"
#include "core/batch/plan.h"
#include "core/golden/judge.h"

namespace fragmill::cli {

// Runs a case's command line in this process, in the current folder, and judges its picture.
// `inputs` are the suite's, which no golden may be. `scratch` is where the command that reproduces a failure
// would write.
CaseResult runCase(Session& session, const GoldenCase& goldenCase, const JudgeSettings& settings,
                   const InputGuard& inputs, const Path& scratch);

}  // namespace fragmill::cli
