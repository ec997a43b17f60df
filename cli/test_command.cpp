#include <fnmatch.h>

#include "cli/case_runner.h"
#include "cli/command.h"
#include "cli/comparison_json.h"
#include "cli/progress.h"
#include "core/golden/reports.h"
#include "core/support/escape.h"
#include "core/support/output_file.h"
#include "core/support/text.h"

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
    return line;
}

void printCase(const Session& session, const CaseResult& result) {
    if (session.wantsJson()) return printJson(caseJson(result));
    const std::string text = fmt::format("{} {}: {}", toString(result.verdict), printableLine(result.name),
                                         replaceAll(result.details(), "\n", "\n    "));
    if (result.verdict == Verdict::Passed) return log::write(log::Level::Debug, text);
    log::result(text);
}

class TestCommand final : public Command {
public:
    [[nodiscard]] CommandInfo info() const override {
        return {
            "test",
            "Draw the cases of a suite and compare them with their golden images",
            {"fragmill test golden/suite.toml --report report.html",
             "fragmill test golden/suite.toml --update --filter 'glow-*'"},
            R"(A suite is a TOML file. A case is an apply, life or render command without -o, and its golden is NAME.png:
  tolerance = 1    # also max_failing, hard_limit and ignore, as for compare; here or in a case
  [[case]]
  name = "glow"
  run = "apply photo.png -f glow.frag:radius=4")"};
    }

    Flags flags(Session& session) override {
        return Flags{
                   {"SUITE", "", "A suite file, or its folder [suite.toml, or golden/suite.toml]",
                    storeText(suite_)},
                   {"--filter", "GLOB", "Run only the cases with matching names; may be repeated",
                    appendText(globs_), Flag::Count::Many},
                   {"--update", "", "Write the goldens that fail or are missing",
                    turnOn(settings_.updatesGoldens)},
                   {"--artifacts", "DIR", "Put each failure's expected, actual and diff image here",
                    storeText(settings_.artifacts)},
                   {"--junit", "FILE", "Write JUnit XML for a CI system", storeText(junit_)},
                   {"--report", "FILE", "Write one HTML page with all the pictures", storeText(report_)},
               } +
               session.deviceFlags();
    }

    ExitStatus run(Session& session) override {
        const Path file = suiteFile();
        const Path folder = std::filesystem::absolute(file).parent_path();
        const std::vector<GoldenCase> cases = readSuite(TomlValue::load(file), folder);
        std::vector<Path> files = filesNamedIn(cases, folder);
        const InputGuard inputs(files);
        files.push_back(file);
        for (const GoldenCase& goldenCase : cases) files.push_back(folder / goldenCase.golden);
        for (const auto& report : {junit_, report_}) InputGuard(files).check(report.value_or(""));

        const SuiteResult suite{nameOf(file), runCases(session, selected(cases), inputs, folder)};
        if (junit_) essential([&] { writeFile(*junit_, asBytes(junitReport(suite))); });
        if (report_) essential([&] { writeFile(*report_, asBytes(htmlReport(suite))); });
        if (session.wantsJson()) {
            log::write(log::Level::Info, suite.summary());
        } else {
            log::result(suite.summary());
        }
        return suite.failures() == 0 ? ExitStatus::Success : ExitStatus::Failure;
    }

private:
    [[nodiscard]] Path suiteFile() const {
        if (suite_) return isFolder(*suite_) ? *suite_ / "suite.toml" : *suite_;
        return !identityOf("suite.toml") && identityOf("golden/suite.toml") ? "golden/suite.toml"
                                                                            : "suite.toml";
    }

    [[nodiscard]] std::vector<GoldenCase> selected(std::vector<GoldenCase> cases) const {
        const auto matches = [](const std::string& glob, const GoldenCase& goldenCase) {
            return glob == goldenCase.name || fnmatch(glob.c_str(), goldenCase.name.c_str(), 0) == 0;
        };
        for (const std::string& glob : globs_) {
            if (std::none_of(cases.begin(), cases.end(),
                             [&](const GoldenCase& goldenCase) { return matches(glob, goldenCase); })) {
                throw SetupError("--filter '{}' matches none of the {} cases", glob, cases.size());
            }
        }
        std::erase_if(cases, [&](const GoldenCase& goldenCase) {
            return !globs_.empty() &&
                   std::none_of(globs_.begin(), globs_.end(),
                                [&](const std::string& glob) { return matches(glob, goldenCase); });
        });
        return cases;
    }

    std::vector<CaseResult> runCases(Session& session, const std::vector<GoldenCase>& cases,
                                     const InputGuard& inputs, const Path& folder) const {
        JudgeSettings settings = settings_;
        settings.keepsPictures = report_.has_value();
        if (settings.artifacts) settings.artifacts = std::filesystem::absolute(*settings.artifacts);
        const Path scratch = settings.artifacts.value_or(std::filesystem::current_path());

        const WorkingFolder inSuite(folder);
        Progress progress(static_cast<std::int64_t>(cases.size()), "cases");
        std::vector<CaseResult> results;
        for (const GoldenCase& goldenCase : cases) {
            printCase(session, results.emplace_back(runCase(session, goldenCase, settings, inputs, scratch)));
            progress.advance();
        }
        return results;
    }

    std::optional<Path> suite_;
    std::vector<std::string> globs_;
    JudgeSettings settings_;
    std::optional<Path> junit_;
    std::optional<Path> report_;
};

}  // namespace

std::unique_ptr<Command> makeTestCommand() {
    return std::make_unique<TestCommand>();
}

}  // namespace fragmill::cli
