#include <fmt/core.h>

#include "core/golden/reports.h"
#include "core/support/embedded.h"
#include "core/support/escape.h"
#include "core/support/text.h"

namespace fragmill {

// The page's parts in report/.
EmbeddedFiles reportFiles();

namespace {

std::string dataUrl(const Bytes& png) {
    constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string url = "data:image/png;base64,";
    // Base64 spells each group of three bytes as four digits of six bits, and pads the last group.
    constexpr std::size_t kGroupBytes = 3;
    constexpr std::size_t kGroupDigits = 4;
    constexpr std::size_t kDigitBits = 6;
    for (std::size_t at = 0; at < png.size(); at += kGroupBytes) {
        const std::size_t present = std::min(kGroupBytes, png.size() - at);
        std::size_t group = 0;
        for (std::size_t i = 0; i < kGroupBytes; ++i) group = group << 8 | (i < present ? png[at + i] : 0U);
        for (std::size_t i = 0; i <= present; ++i) {
            const std::size_t shift = kDigitBits * (kGroupDigits - 1 - i);
            url += kDigits[(group >> shift) % kDigits.size()];
        }
        url.append(kGroupBytes - present, '=');
    }
    return url;
}

std::string figuresOf(const CasePictures& pictures) {
    std::string figures;
    for (const auto& [kind, png] : pictures.named()) {
        if (png->empty()) continue;
        figures += fmt::format(fmt::runtime(contentOf(reportFiles(), "figure.html")), fmt::arg("kind", kind),
                               fmt::arg("url", dataUrl(*png)));
    }
    return figures;
}

std::string section(const CaseResult& result) {
    const CasePictures& pictures = result.pictures;
    const WorstPixel worst =
        result.comparison ? result.comparison->worst.value_or(WorstPixel{}) : WorstPixel{};
    return fmt::format(
        fmt::runtime(contentOf(reportFiles(), "case.html")), fmt::arg("verdict", toString(result.verdict)),
        fmt::arg("open", result.verdict == Verdict::Passed && result.warnings.empty() ? "" : "open"),
        fmt::arg("name", escapeMarkup(result.name)), fmt::arg("details", escapeMarkup(result.details())),
        fmt::arg("x", worst.x), fmt::arg("y", worst.y), fmt::arg("figures", figuresOf(pictures)));
}

std::string listing(const shader_check::FileCoverage& file) {
    std::string lines;
    int number = 0;
    for (std::string_view rest = file.source.text; !rest.empty();) {
        const auto runs = file.runs.find(++number);
        const char* reach = runs == file.runs.end() || runs->second > 0 ? "" : R"( class="unreached")";
        lines += fmt::format("<li{}>{}</li>", reach, escapeMarkup(takeUntil(rest, '\n')));
    }
    return fmt::format(fmt::runtime(contentOf(reportFiles(), "source.html")),
                       fmt::arg("name", escapeMarkup(shownName(file))), fmt::arg("summary", file.summary()),
                       fmt::arg("lines", lines),
                       fmt::arg("open", file.linesReached() < std::ssize(file.runs) ? "open" : ""));
}

std::string scoreListing(const mutation::FileScore& score) {
    std::string rows;
    for (const mutation::Trial& trial : score.survivors) {
        rows += fmt::format("<tr><th>{}</th><td><code>{}</code></td><td>not detected: {}</td></tr>",
                            trial.mutant.line, escapeMarkup(trial.mutant.sourceLine),
                            escapeMarkup(trial.describe()));
    }
    return fmt::format(fmt::runtime(contentOf(reportFiles(), "score.html")),
                       fmt::arg("name", escapeMarkup(score.name)), fmt::arg("summary", score.summary()),
                       fmt::arg("rows", rows), fmt::arg("open", rows.empty() ? "" : "open"));
}

}  // namespace

std::string shownName(const shader_check::FileCoverage& file) {
    return glsl::SourceFile{.path = std::filesystem::proximate(file.source.path), .part = file.source.part}
        .name();
}

std::string htmlReport(const SuiteResult& suite) {
    std::string sections;
    for (const Verdict verdict : {Verdict::Differs, Verdict::CouldNotRun, Verdict::MissingGolden,
                                  Verdict::Updated, Verdict::Passed}) {
        for (const CaseResult& result : suite.cases) {
            if (result.verdict == verdict) sections += section(result);
        }
    }
    if (!suite.mutationScores.empty())
        sections += fmt::format("<h2>Mutation: {}</h2>\n", mutation::totalOf(suite.mutationScores).summary());
    for (const mutation::FileScore& score : suite.mutationScores) sections += scoreListing(score);
    if (!suite.coverage.files.empty()) sections += "<h2>Coverage</h2>\n";
    for (const auto& [key, file] : suite.coverage.files) sections += listing(file);
    return fmt::format(fmt::runtime(contentOf(reportFiles(), "page.html")),
                       fmt::arg("title", escapeMarkup(suite.name)), fmt::arg("summary", suite.summary()),
                       fmt::arg("cases", sections), fmt::arg("style", contentOf(reportFiles(), "style.css")),
                       fmt::arg("script", contentOf(reportFiles(), "viewer.js")));
}

}  // namespace fragmill
