#pragma once

#include <map>
#include <unordered_set>

#include "core/glsl/source_files.h"

// Bounds a shader before glslang sees it. glslang has no limits of its own: it expands macros and recurses
// for as long as the input asks.
namespace fragmill::glsl {

// Bounds from above what the macros in a set of files can expand to, without expanding them.
class ExpansionEstimate {
public:
    // Adds a file's code, without comments. Returns false if the files so far could exceed a limit.
    [[nodiscard]] bool add(std::string_view code);

private:
    struct Macro {
        std::vector<std::string> parameters;
        Tokens body;
    };

    // A macro gives `fixed` tokens, and up to `copies` copies of its arguments.
    struct Growth {
        double fixed = 1;
        double copies = 1;
    };

    void define(const Tokens& tokens);
    void noteMentions(const Tokens& tokens);
    Growth growthOf(const std::string& name, std::size_t depth);
    Growth measure(const Tokens& tokens, const std::vector<std::string>& parameters, std::size_t depth);

    std::multimap<std::string, Macro> macros_;
    std::unordered_set<std::string> definitions_;  // as they were written, so that none counts twice
    std::map<std::string, Growth> known_;
    Tokens code_;
    double size_ = 0;  // of `code_`, expanded
    // The words of the code and of the macros' bodies. Only a macro with such a name changes what was
    // measured.
    std::unordered_set<std::string> mentioned_;
    bool isTooDeep_ = false;
};

// Throws SetupError for preprocessed code that nests too deeply or has too long an expression.
void checkComplexity(const Tokens& tokens, const SourceFiles& files);

}  // namespace fragmill::glsl
