#pragma once

#include "cli/session.h"
#include "core/batch/plan.h"
#include "core/golden/judge.h"

namespace fragmill::cli {

struct CaseSettings {
    JudgeSettings judging;
    probe::Inspection inspection;  // what to look for in every case, beside what it asks for itself
    std::string renderer;
    Path scratch;  // where the command that reproduces a failure would write
};

// Runs a case's command line in this process, in the current folder, and judges its picture. `inputs` are the
// suite's, which no golden may be. Several may run at once.
CaseResult runCase(Session& session, const GoldenCase& goldenCase, const CaseSettings& settings,
                   const InputGuard& inputs);

}  // namespace fragmill::cli
