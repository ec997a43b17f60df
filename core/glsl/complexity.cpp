#include "core/glsl/complexity.h"

#include <algorithm>
#include <span>

#include "core/glsl/diagnostics.h"
#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::glsl {

bool ExpansionEstimate::add(std::string_view code) {
    constexpr std::string_view kDefine = "define";
    const std::string joined = replaceAll(std::string(code), "\\\n", "");
    std::size_t openConditions = 0;
    Tokens added;
    bool changesEarlierCode = false;
    for (std::string_view rest = joined; !rest.empty();) {
        std::string_view line = trim(takeUntil(rest, '\n'));
        const bool isDirective = line.starts_with('#');
        if (isDirective) line = trim(line.substr(1));
        if (isDirective && line.starts_with(kDefine)) {
            const Tokens definition = tokenize(line.substr(kDefine.size()));
            if (definition.empty() || !definitions_.emplace(line).second) continue;
            changesEarlierCode = changesEarlierCode || mentioned_.contains(definition.front().text);
            define(definition);
            continue;
        }
        if (isDirective && line.starts_with("if")) ++openConditions;
        if (isDirective && line.starts_with("endif") && openConditions > 0) --openConditions;
        const Tokens tokens = tokenize(line);
        if (openConditions > limits::kShaderNesting ||
            (isDirective && tokens.size() > limits::kShaderExpressionTokens)) {
            return false;
        }
        added.insert(added.end(), tokens.begin(), tokens.end());
    }
    noteMentions(added);
    code_.insert(code_.end(), added.begin(), added.end());
    if (changesEarlierCode) known_.clear();
    size_ = changesEarlierCode ? measure(code_, {}, 0).fixed : size_ + measure(added, {}, 0).fixed;
    return size_ <= limits::kShaderTokens && !isTooDeep_;
}

void ExpansionEstimate::noteMentions(const Tokens& tokens) {
    for (const Token& token : tokens) {
        if (token.isWord()) mentioned_.insert(token.text);
    }
}

void ExpansionEstimate::define(const Tokens& tokens) {
    Macro macro;
    auto body = tokens.begin() + 1;
    if (body != tokens.end() && *body == "(" && !body->followsSpace) {
        const auto close = std::find(body, tokens.end(), ")");
        for (const Token& token : std::span(body, close)) {
            if (token.isWord()) macro.parameters.push_back(token.text);
        }
        body = close == tokens.end() ? close : close + 1;
    }
    macro.body.assign(body, tokens.end());
    noteMentions(macro.body);
    macros_.emplace(tokens.front().text, std::move(macro));
}

ExpansionEstimate::Growth ExpansionEstimate::growthOf(const std::string& name, std::size_t depth) {
    const auto [first, last] = macros_.equal_range(name);
    if (first == last) return {};
    // The entry is made first, because a macro does not expand inside itself.
    const auto [entry, isNew] = known_.try_emplace(name);
    isTooDeep_ = isTooDeep_ || depth > limits::kShaderNesting;
    if (!isNew) return entry->second;
    for (auto definition = first; definition != last; ++definition) {
        if (isTooDeep_) break;
        const Macro& macro = definition->second;
        Growth growth = measure(macro.body, macro.parameters, depth + 1);
        // Another name for a macro that takes arguments grows as that one does.
        if (macro.parameters.empty() && !macro.body.empty()) {
            growth.copies = growthOf(macro.body.back().text, depth + 1).copies;
        }
        entry->second = {std::max(entry->second.fixed, growth.fixed),
                         std::max(entry->second.copies, growth.copies)};
    }
    return entry->second;
}

ExpansionEstimate::Growth ExpansionEstimate::measure(const Tokens& tokens,
                                                     const std::vector<std::string>& parameters,
                                                     std::size_t depth) {
    std::vector<double> copiesInside{1};  // for each open parenthesis
    std::vector<double> uses(parameters.size());
    double fixed = 0;
    Growth previous;
    for (const Token& token : tokens) {
        if (token == "(") copiesInside.push_back(copiesInside.back() * previous.copies);
        if (token == ")" && copiesInside.size() > 1) copiesInside.pop_back();
        // Branches of a conditional may leave parentheses open, but no statement ends inside many.
        if (token == ";" && copiesInside.back() == 1) copiesInside.resize(1);
        isTooDeep_ = isTooDeep_ || copiesInside.size() > limits::kShaderNesting;
        const auto parameter = std::find(parameters.begin(), parameters.end(), token.text);
        if (parameter != parameters.end()) {
            uses[static_cast<std::size_t>(parameter - parameters.begin())] += copiesInside.back();
        }
        previous = parameter == parameters.end() ? growthOf(token.text, depth) : Growth{};
        fixed += previous.fixed * copiesInside.back();
    }
    return {fixed, uses.empty() ? 1 : *std::max_element(uses.begin(), uses.end())};
}

void checkComplexity(const Tokens& tokens, const SourceFiles& files) {
    std::size_t depth = 0;
    std::size_t expression = 0;
    std::size_t alternatives = 0;
    for (const Token& token : tokens) {
        if (token == "(" || token == "[" || token == "{") ++depth;
        if ((token == ")" || token == "]" || token == "}") && depth > 0) --depth;
        expression = token == ";" || token == "," || token == "{" ? 0 : expression + 1;
        alternatives = depth == 0 ? 0 : alternatives + (token == "else" ? 1 : 0);
        if (depth > limits::kShaderNesting) {
            throw CompileError({diagnosticAt(
                files, token.place,
                fmt::format("brackets nest deeper than the limit of {}", limits::kShaderNesting))});
        }
        if (std::max(expression, alternatives) > limits::kShaderExpressionTokens) {
            throw CompileError({diagnosticAt(
                files, token.place,
                fmt::format("an expression, or a function's else branches, exceed the limit of {}",
                            limits::kShaderExpressionTokens))});
        }
    }
}

}  // namespace fragmill::glsl
