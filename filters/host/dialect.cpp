#include "filters/host/dialect.h"

#include <algorithm>
#include <bit>

#include "core/glsl/declarations.h"
#include "core/support/error.h"
#include "core/support/suggest.h"
#include "core/support/text.h"

namespace fragmill {
namespace {

// "u_time", "uTime", "iTime" and "time" are all "time".
std::string plainName(std::string_view name) {
    if (name.starts_with("gl_") || name.starts_with("in_")) name.remove_prefix(3);
    const bool hasTag = name.size() > 2 && std::string_view("uia").find(name[0]) != std::string_view::npos &&
                        (name[1] == '_' || (name[1] >= 'A' && name[1] <= 'Z'));
    return replaceAll(toLower(name.substr(hasTag ? 1 : 0)), "_", "");
}

bool hasAnyOf(const std::vector<std::string_view>& signs, const Words& words) {
    return std::ranges::any_of(signs, [&](std::string_view sign) {
        return std::ranges::all_of(splitAtSpaces(sign),
                                   [&](std::string_view word) { return words.contains(word); });
    });
}

template <typename Semantic>
std::optional<Semantic> semanticIn(const std::vector<HostName<Semantic>>& own,
                                   const std::vector<HostName<Semantic>>& usual, std::string_view name) {
    const HostName<Semantic>* found = findNamed(own, name);
    if (found == nullptr) found = findNamed(usual, plainName(name));
    return found != nullptr ? std::optional(found->semantic) : std::nullopt;
}

}  // namespace

std::optional<UniformSemantic> Dialect::semanticOfUniform(std::string_view uniform) const {
    return semanticIn(uniforms, dialects().back().uniforms, uniform);
}

std::optional<VertexInput> Dialect::semanticOfAttribute(std::string_view attribute) const {
    return semanticIn(attributes, dialects().back().attributes, attribute);
}

Sampling Dialect::samplingFor(Sampling::Filter filter, Size texture) const {
    const bool isPowerOfTwo = std::has_single_bit(static_cast<std::uint64_t>(texture.area()));
    const bool repeats = wrap == WrapRule::Repeat || (wrap == WrapRule::RepeatPowersOfTwo && isPowerOfTwo);
    return {filter, repeats ? Sampling::Wrap::Repeat : Sampling::Wrap::Clamp};
}

const Dialect& dialectNamed(std::string_view name) {
    if (const Dialect* dialect = findNamed(dialects(), toLower(name))) return *dialect;
    throw SetupError("{}", unknownName("dialect", name, namesOf(dialects())));
}

// Directives count too: a Processing shader may say what it is only in a #define.
Words wordsIn(const glsl::SourceFiles& files) {
    Words words;
    Words undeclared;
    Words declared;
    for (const glsl::SourceFile& file : files) {
        const glsl::Tokens tokens = glsl::tokenize(replaceAll(glsl::withoutComments(file.text), "#", " "));
        for (std::size_t i = 0; i < tokens.size(); ++i) {
            if (!tokens[i].isWord()) continue;
            words.insert(tokens[i].text);
            if (glsl::isBeingDeclared(tokens, i) || (i > 0 && tokens[i - 1] == "define"))
                declared.insert(tokens[i].text);
            if (i > 0 && tokens[i - 1] == "sampler2D") words.insert("sampler2D:" + tokens[i].text);
        }
    }
    for (const std::string& word : words) {
        if (!declared.contains(word)) undeclared.insert("undeclared:" + word);
    }
    words.merge(undeclared);
    return words;
}

bool isCertain(const Dialect& dialect, const Words& words) {
    return hasAnyOf(dialect.signatures, words);
}

const Dialect* detectDialect(const Words& words, std::optional<glsl::Version> declared) {
    // This one name leaves only two, whatever the shader calls its own variables.
    if (words.contains("mainImage") && !words.contains("main")) {
        const Dialect& ghostty = dialectNamed("ghostty");
        return isCertain(ghostty, words) ? &ghostty : &dialectNamed("shadertoy");
    }
    for (const auto signs : {&Dialect::signatures, &Dialect::hints}) {
        for (const Dialect& dialect : dialects()) {
            const bool couldRun = dialect.runsDesktopGlsl || !declared || declared->isEs;
            if (couldRun && hasAnyOf(dialect.*signs, words)) {
                return &dialect;
            }
        }
    }
    // Other hosts' shaders have these names too, but then they have a hint of their own.
    const bool couldBeWebGl = !declared || declared->isEs;
    return couldBeWebGl && hasAnyOf({"canvasSize", "sampler2D:tex0"}, words) ? &dialectNamed("p5") : nullptr;
}

const Dialect& likeliestDialect(const Words& words, std::optional<glsl::Version> declared) {
    const Dialect* detected = detectDialect(words, declared);
    return detected != nullptr ? *detected : dialects().back();
}

}  // namespace fragmill
