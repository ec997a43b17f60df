#include <fmt/core.h>

#include "core/golden/reports.h"
#include "core/support/escape.h"
#include "core/support/text.h"

namespace fragmill {

std::string junitReport(const SuiteResult& suite) {
    const std::string suiteName = escapeMarkup(suite.name);
    std::string cases;
    double seconds = 0;
    for (const CaseResult& result : suite.cases) {
        seconds += result.seconds;
        cases += fmt::format(R"(    <testcase name="{}" classname="{}" time="{:.3f}">)",
                             escapeMarkup(result.name), suiteName, result.seconds);
        if (result.isFailure()) {
            cases += fmt::format(R"(<{0} type="{1}" message="{2}">{3}</{0}>)",
                                 result.verdict == Verdict::CouldNotRun ? "error" : "failure",
                                 toString(result.verdict), escapeMarkup(result.message),
                                 escapeMarkup(result.details()));
        }
        if (!result.warnings.empty())
            cases += fmt::format("<system-err>{}</system-err>", escapeMarkup(join(result.warnings, "\n")));
        cases += "</testcase>\n";
    }
    const std::int64_t errors = suite.count(Verdict::CouldNotRun);
    const std::string totals =
        fmt::format(R"(name="{}" tests="{}" failures="{}" errors="{}" time="{:.3f}")", suiteName,
                    suite.cases.size(), suite.failures() - errors, errors, seconds);
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite {0}>\n{1}  "
        "</testsuite>\n</testsuites>\n",
        totals, cases);
}

}  // namespace fragmill
