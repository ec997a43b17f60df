#include "filters/multipass/retroarch/slang.h"

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include <fmt/core.h>

#include "core/glsl/declarations.h"
#include "core/glsl/modernize.h"
#include "core/support/text.h"

namespace fragmill::multipass::retroarch {
namespace {

using glsl::Token;
using glsl::Tokens;
using TokenSpan = std::span<Token>;

// Returns the tokens up to the first `end`, which is included, or all of them.
TokenSpan through(TokenSpan tokens, std::string_view end) {
    const auto found = std::ranges::find(tokens, end, &Token::text);
    return {tokens.begin(), found == tokens.end() ? found : found + 1};
}

bool holds(TokenSpan tokens, std::string_view text) {
    return std::ranges::find(tokens, text, &Token::text) != tokens.end();
}

std::string textOf(TokenSpan tokens) {
    std::string text;
    for (const Token& token : tokens) text.append(token.followsSpace ? " " : "").append(token.text);
    return text;
}

// Until retokenize() has run, a token may hold any code or none. That keeps the others where they are.
void replace(TokenSpan tokens, std::string code) {
    for (Token& token : tokens) token.text.clear();
    tokens.front().text = std::move(code);
    tokens.front().followsSpace = true;
}

void retokenize(Tokens& tokens) {
    Tokens result;
    result.reserve(tokens.size());
    for (Token& token : tokens) {
        if (token.text.find(' ') != std::string::npos) {
            const Tokens parts = glsl::tokenize(token.text, token.place);
            result.insert(result.end(), parts.begin(), parts.end());
        } else if (!token.text.empty()) {
            result.push_back(std::move(token));
        }
    }
    tokens = std::move(result);
}

// An input or output of a stage.
struct StageVariable {
    int location = 0;
    std::string type;
    std::string name;
};

// "layout(location = 2) flat in vec4 name[3];"
struct LocatedVariable {
    StageVariable variable;
    bool isInput = false;
    TokenSpan declarator;  // from the type to the semicolon
    std::string arraySizes;
};

std::optional<LocatedVariable> locatedVariable(TokenSpan layout, TokenSpan declaration) {
    const TokenSpan afterKey = layout.subspan(through(layout, "location").size());
    const auto location = afterKey.size() > 1 ? parseInteger(afterKey[1].text) : std::nullopt;
    const auto end = std::ranges::find_if_not(declaration, &Token::isWord);
    if (!location || end - declaration.begin() < 2 || end == declaration.end() ||
        (*end != ";" && *end != "["))
        return std::nullopt;
    const TokenSpan declarator(end - 2, declaration.end());
    return LocatedVariable{.variable = {static_cast<int>(*location), declarator[0].text, declarator[1].text},
                           .isInput = holds(declaration, "in"),
                           .declarator = declarator,
                           .arraySizes = textOf({end, declaration.end() - 1})};
}

// Removes the layout qualifiers, and returns the variables that had a location. A fragment shader's outputs
// keep theirs, by which the colour is found.
std::vector<LocatedVariable> takeLayouts(Tokens& tokens, glsl::ShaderStage stage) {
    std::vector<LocatedVariable> variables;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        if (tokens[i] != "layout" || !glsl::isCalled(tokens, i)) continue;
        const TokenSpan layout = through(TokenSpan(tokens).subspan(i), ")");
        const TokenSpan declaration = through(TokenSpan(tokens).subspan(i + layout.size()), ";");
        const std::optional<LocatedVariable> located = locatedVariable(layout, declaration);
        if (located) variables.push_back(*located);
        if (stage == glsl::ShaderStage::Vertex || !located || located->isInput) replace(layout, "");
    }
    return variables;
}

// The author's input becomes a plain variable, which copies an input with the name and type of its feed.
void linkInputs(const std::vector<LocatedVariable>& variables, const std::vector<StageVariable>& feeds) {
    for (const LocatedVariable& input : variables) {
        const StageVariable& own = input.variable;
        const auto feed = std::ranges::find(feeds, own.location, &StageVariable::location);
        if (!input.isInput || feed == feeds.end() || (feed->name == own.name && feed->type == own.type))
            continue;
        const std::string hidden = glsl::hiddenName(feed->name);
        const std::string value = feed->type == own.type ? hidden : fmt::format("{}({})", own.type, hidden);
        replace(input.declarator, fmt::format("{0} {1}{2}; {3} {4}{2} = {5};", feed->type, hidden,
                                              input.arraySizes, own.type, own.name, value));
    }
}

// "uniform Name { float a, b[2]; } instance;"
struct UniformBlock {
    struct Member {
        std::string type;
        std::string name;
        std::string arraySizes;
    };

    TokenSpan tokens;
    std::string instance;  // empty if the code names the members alone
    std::vector<Member> members;
};

void addMembers(TokenSpan statement, std::vector<UniformBlock::Member>& members) {
    std::string type;
    while (!statement.empty()) {
        const TokenSpan declarator = through(statement, ",");
        statement = statement.subspan(declarator.size());
        const auto end = std::ranges::find_if_not(declarator, &Token::isWord);
        if (end == declarator.begin() || end == declarator.end()) continue;
        if (type.empty()) type = textOf({declarator.begin(), end - 1});
        members.push_back({type, (end - 1)->text, textOf({end, declarator.end() - 1})});
    }
}

std::vector<UniformBlock> uniformBlocksIn(Tokens& tokens) {
    constexpr std::size_t kOpening = 3;  // uniform Name {
    std::vector<UniformBlock> blocks;
    glsl::forEachGlobalToken(tokens, [&](std::size_t i) {
        const TokenSpan rest = TokenSpan(tokens).subspan(i);
        if (rest[0] != "uniform" || rest.size() <= kOpening || rest[kOpening - 1] != "{") return;
        TokenSpan body = through(rest.subspan(kOpening), "}");
        const TokenSpan ending = through(rest.subspan(kOpening + body.size()), ";");
        if (ending.empty() || ending.size() > 2) return;
        UniformBlock& block =
            blocks.emplace_back(UniformBlock{rest.first(kOpening + body.size() + ending.size())});
        if (ending.size() == 2) block.instance = ending[0].text;
        while (!body.empty()) {
            const TokenSpan statement = through(body, ";");
            addMembers(statement, block.members);
            body = body.subspan(statement.size());
        }
    });
    return blocks;
}

// Rewrites each "instance.member" as the member's hidden name, and returns the members that it met.
std::set<std::string> renameMemberUses(Tokens& tokens, const UniformBlock& block) {
    std::set<std::string> members;
    for (const UniformBlock::Member& member : block.members) members.insert(member.name);
    if (block.instance.empty()) return members;
    std::set<std::string> used;
    for (std::size_t i = 1; i + 2 < tokens.size(); ++i) {
        const std::string& member = tokens[i + 2].text;
        if (tokens[i] != block.instance || tokens[i - 1] == "." || tokens[i + 1] != "." ||
            !members.contains(member))
            continue;
        used.insert(member);
        replace(TokenSpan(tokens).subspan(i, 3), glsl::hiddenName(member));
    }
    return used;
}

// Some presets share one block of a thousand members among fifty passes, each of which reads a few.
void flattenUniformBlocks(Tokens& tokens) {
    std::set<std::string> declared;
    for (const UniformBlock& block : uniformBlocksIn(tokens)) {
        const std::set<std::string> used = renameMemberUses(tokens, block);
        std::string uniforms;
        for (const UniformBlock::Member& member : block.members) {
            const std::string name = block.instance.empty() ? member.name : glsl::hiddenName(member.name);
            if (used.contains(member.name) && declared.insert(name).second)
                uniforms += fmt::format("uniform {} {}{};", member.type, name, member.arraySizes);
        }
        replace(block.tokens, uniforms);
    }
}

void lowerStage(Tokens& tokens, glsl::ShaderStage stage, const std::vector<StageVariable>& feeds) {
    linkInputs(takeLayouts(tokens, stage), feeds);
    retokenize(tokens);
    flattenUniformBlocks(tokens);
    retokenize(tokens);
    for (Token& token : tokens) {
        if (token == "gl_VertexIndex") token.text = "gl_VertexID";
    }
}

}  // namespace

void lowerVertexStage(Tokens& tokens) {
    lowerStage(tokens, glsl::ShaderStage::Vertex,
               {{0, "vec4", std::string(kSlangPosition)}, {1, "vec2", std::string(kSlangTexCoord)}});
}

void lowerFragmentStage(Tokens& tokens, Tokens vertex) {
    std::vector<StageVariable> outputs;
    for (const LocatedVariable& located : takeLayouts(vertex, glsl::ShaderStage::Vertex)) {
        if (!located.isInput) outputs.push_back(located.variable);
    }
    lowerStage(tokens, glsl::ShaderStage::Fragment, outputs);
}

}  // namespace fragmill::multipass::retroarch
