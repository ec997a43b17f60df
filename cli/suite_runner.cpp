#include "cli/suite_runner.h"

#include <utility>

#include "cli/checking.h"
#include "cli/comparison_json.h"
#include "cli/eval_command.h"
#include "cli/progress.h"
#include "core/support/escape.h"
#include "core/support/text.h"
#include "core/system/input_record.h"
#include "core/system/parallel.h"

namespace fragmill::cli {
namespace {

// Paths in a case are relative to its suite.
class WorkingFolder {
public:
    explicit WorkingFolder(const Path& folder) { std::filesystem::current_path(folder); }
    WorkingFolder(const WorkingFolder&) = delete;
    WorkingFolder& operator=(const WorkingFolder&) = delete;
    ~WorkingFolder() {
        std::error_code ignored;
        std::filesystem::current_path(before_, ignored);
    }

    [[nodiscard]] const Path& before() const { return before_; }

private:
    Path before_ = std::filesystem::current_path();
};

Json caseJson(const CaseResult& result) {
    Json line{{"name", result.name},
              {"status", toString(result.verdict)},
              {"message", result.message},
              {"renderer", result.actualRenderer},
              {"golden_renderer", result.goldenRenderer},
              {"reproduce", result.reproduce}};
    if (result.comparison) line.update(comparisonJson(*result.comparison));
    if (result.value) line.update(valueJson(*result.value));
    if (!result.errors.empty()) line["errors"] = diagnosticsJson(result.errors);
    line["warnings"] = result.warnings;
    line["findings"] = findingsJson(result.findings);
    return line;
}

void printCase(const Session& session, const CaseResult& result) {
    if (session.wantsJson()) return printJson(caseJson(result));
    const std::string text = fmt::format("{} {}: {}", toString(result.verdict), printableLine(result.name),
                                         replaceAll(result.details(), "\n", "\n    "));
    if (result.verdict != Verdict::Passed) return session.say(text);
    log::write(log::Level::Debug, text);
    for (const std::string& warning : result.warnings)
        session.context.warn("{}: {}", printableLine(result.name), warning);
}

std::string rendererOf(Device& device) {
    const Device::Lock lock(device);
    return fmt::format("{}, {}", lock.executor().device().renderer, lock.executor().device().version);
}

// A case that only compiles can detect no change. One whose picture is right can, even if it has findings.
CaseBatch passingWithResult(const std::vector<GoldenCase>& cases, const SuiteResult& suite) {
    CaseBatch passing;
    for (std::size_t i = 0; i < cases.size(); ++i) {
        const CaseResult& result = suite.cases[i];
        if (result.comparison ? result.comparison->passed : result.value && !result.isFailure())
            passing.push_back(&cases[i]);
    }
    return passing;
}

}  // namespace

SuiteResult runSuite(Session& session, const Path& file, const std::vector<GoldenCase>& cases,
                     CaseSettings settings, const MutationFlags& mutation, const FileSet& inputs,
                     const RunContext& context, int threads) {
    std::optional<Path>& artifacts = settings.judging.artifacts;
    if (artifacts) artifacts = std::filesystem::absolute(*artifacts);
    settings.scratch = artifacts.value_or(std::filesystem::current_path());
    const auto needsDevice = [](const GoldenCase& goldenCase) {
        return goldenCase.kind != CaseKind::Compile;
    };
    if (std::ranges::any_of(cases, needsDevice)) settings.renderer = rendererOf(*session.device());
    settings.inspection.marksPixels = artifacts || settings.judging.keepsPictures;

    SuiteResult suite{nameOf(file)};
    const WorkingFolder inSuite(std::filesystem::absolute(file).parent_path());
    Progress progress(std::ssize(cases), "cases");
    CaseBatch all;
    for (const GoldenCase& goldenCase : cases) all.push_back(&goldenCase);
    const std::vector<CaseBatch> batches = batchesOf(all);
    // A batch may hold cases that come after those of later batches, so its results wait their turn.
    std::map<const GoldenCase*, CaseResult> waiting;
    auto batch = batches.begin();
    bool hasAdvised = false;
    parallelInOrder(
        batches.size(), threads,
        [&](std::size_t index) { return runBatch(session, batches[index], settings, inputs, context); },
        [&](std::vector<CaseResult> results) {
            for (std::size_t i = 0; i < results.size(); ++i) waiting[(*batch)[i]] = std::move(results[i]);
            ++batch;
            while (!waiting.empty() && waiting.begin()->first == all[suite.cases.size()]) {
                CaseResult& result =
                    suite.cases.emplace_back(std::move(waiting.extract(waiting.begin()).mapped()));
                printCase(session, result);
                if (!result.findings.empty() && !std::exchange(hasAdvised, true))
                    log::info("{}", howToAllow(result.findings.front()));
                annotate(result.errors, inSuite.before(), session.isStandardOutputTaken());
                annotate(result.findings, inSuite.before(), session.isStandardOutputTaken());
                suite.coverage.add(std::exchange(result.coverage, {}));
                progress.advance();
            }
        });
    if (mutation.mutates) {
        const MutationTrials trials =
            tryMutants(session, passingWithResult(cases, suite), mutation, context, threads);
        suite.mutationScores = mutation::scoresOf(trials.possible, trials.sample, inSuite.before());
    }
    return suite;
}

}  // namespace fragmill::cli
