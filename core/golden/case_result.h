#pragma once

#include <array>

#include "core/compare/compare.h"
#include "core/glsl/diagnostics.h"
#include "core/glsl/shader_value.h"
#include "core/shader_check/inspection.h"
#include "core/support/enum_names.h"
#include "core/support/message.h"

// What running one case of a suite gave.
namespace fragmill {

enum class Verdict { Passed, Updated, Differs, MissingGolden, CouldNotRun };

inline constexpr auto kVerdictNames = enumNames<Verdict>({{"passed", Verdict::Passed},
                                                          {"updated", Verdict::Updated},
                                                          {"failed", Verdict::Differs},
                                                          {"missing", Verdict::MissingGolden},
                                                          {"error", Verdict::CouldNotRun}});

inline std::string toString(Verdict verdict) {
    return std::string(nameIn(kVerdictNames, verdict));
}

// PNG files; each is empty where there is no such picture, or nobody asked for it.
struct CasePictures {
    Bytes expected;
    Bytes actual;
    Bytes diff;
    Bytes findings;
    // The first draw in which low precision showed, without it and with it.
    Bytes highp;
    Bytes mediump;

    // With the names that they have in reports, and as artifacts: NAME.diff.png.
    [[nodiscard]] auto named() const {
        return std::array{std::pair{"expected", &expected}, std::pair{"actual", &actual},
                          std::pair{"diff", &diff},         std::pair{"findings", &findings},
                          std::pair{"highp", &highp},       std::pair{"mediump", &mediump}};
    }
};

struct CaseResult {
    std::string name;
    Verdict verdict = Verdict::CouldNotRun;
    std::string message;
    std::vector<Advice> advice;  // on the message, until the command line has worded it into the message
    std::optional<Comparison> comparison;
    std::optional<glsl::ShaderValue> value;  // of an expression
    glsl::Diagnostics errors;                // the compiler's, which the message has too
    std::string goldenRenderer;
    std::string actualRenderer;
    std::string reproduce;  // a shell command
    double seconds = 0;
    CasePictures pictures;
    std::vector<std::string> warnings;
    std::vector<shader_check::Finding> findings;
    shader_check::Coverage coverage;

    [[nodiscard]] bool isFailure() const { return verdict > Verdict::Updated; }

    // The message, then whatever else helps with a failure, a line each.
    [[nodiscard]] std::string details() const {
        std::string text = message;
        for (const shader_check::Finding& finding : findings) {
            (text += '\n') += finding.describe();
            if (!finding.sourceLine.empty())
                text += fmt::format("\n{:>5} | {}", finding.line, finding.sourceLine);
        }
        for (const std::string& warning : warnings) text += "\nwarning: " + warning;
        if (isFailure() && !goldenRenderer.empty() && goldenRenderer != actualRenderer) {
            text +=
                "\nthe golden was drawn by " + goldenRenderer + "\nthis run was drawn by   " + actualRenderer;
        }
        return isFailure() ? text + "\nreproduce: " + reproduce : text;
    }
};

}  // namespace fragmill
