#pragma once

#include "core/compare/tolerance.h"
#include "core/golden/expectation.h"
#include "core/shader_check/checks.h"
#include "core/toml/value.h"

// Reads a suite file into its cases.
namespace fragmill {

// What a case is judged by.
enum class CaseKind {
    Picture,     // its golden
    Compile,     // whether its files compile
    Expression,  // its value
    Automatic,   // what suits its one file: `words` compile that, and may give way to words that draw it
};

struct GoldenCase {
    std::string name;
    CaseKind kind = CaseKind::Picture;
    std::vector<std::string> words;  // a command line, from the command's name on
    Tolerance tolerance;
    Path golden;  // relative to the suite's folder; only a picture has a file there
    bool checks = false;
    shader_check::Kinds allowed;
    shader_check::Targets targets;
    std::vector<std::string> preludes;  // beside those in `words`, and before them
    Expectation expected;
    double within = kUsualWithin;

    [[nodiscard]] bool mayHaveGolden() const {
        return kind == CaseKind::Picture || kind == CaseKind::Automatic;
    }
    // Returns `words` with a flag for each of the preludes.
    [[nodiscard]] std::vector<std::string> commandLine() const;
};

// Whatever in the cases' command lines could be the name of a file, below `folder`.
std::vector<Path> filesNamedIn(const std::vector<GoldenCase>& cases, const Path& folder);

// At least one case, with unique names that stay inside `folder`.
std::vector<GoldenCase> readSuite(const TomlValue& suite, const Path& folder);

}  // namespace fragmill
