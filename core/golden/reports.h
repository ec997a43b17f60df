#pragma once

#include "core/golden/case_result.h"
#include "core/mutation/score.h"

// The results of a whole suite, as JUnit XML and as an HTML page.
namespace fragmill {

struct SuiteResult {
    std::string name;
    std::vector<CaseResult> cases;
    shader_check::Coverage coverage;
    std::vector<mutation::FileScore> mutationScores;

    [[nodiscard]] std::int64_t count(Verdict verdict) const {
        return std::count_if(cases.begin(), cases.end(),
                             [&](const CaseResult& result) { return result.verdict == verdict; });
    }
    [[nodiscard]] std::int64_t failures() const {
        return std::count_if(cases.begin(), cases.end(),
                             [](const CaseResult& result) { return result.isFailure(); });
    }
    // "12 passed, 1 failed"
    [[nodiscard]] std::string summary() const {
        const std::string updated =
            count(Verdict::Updated) > 0 ? ", " + std::to_string(count(Verdict::Updated)) + " updated" : "";
        return std::to_string(count(Verdict::Passed)) + " passed, " + std::to_string(failures()) + " failed" +
               updated;
    }
};

// A file's name from the current folder, with its pass if it has lines of its own.
std::string shownName(const shader_check::FileCoverage& file);

std::string junitReport(const SuiteResult& suite);
// One page that needs no other file.
std::string htmlReport(const SuiteResult& suite);

}  // namespace fragmill
