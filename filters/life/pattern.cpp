#include "filters/life/pattern.h"

#include "core/support/encoding.h"
#include "core/support/error.h"
#include "core/support/inflate.h"
#include "core/support/limits.h"
#include "core/support/log.h"
#include "core/support/text.h"
#include "filters/life/pattern_builder.h"

namespace fragmill::life {
namespace {

std::string patternText(ByteView file) {
    if (!asText(file).starts_with("\x1F\x8B")) return decodeText(file);
    return decodeText(inflateAll(file, DeflateWrapper::Gzip, limits::kPatternBytes));
}

std::unique_ptr<PatternParser> parserFor(std::string_view text, PatternBuilder& builder) {
    while (!text.empty()) {
        const std::string_view line = trim(takeUntil(text, '\n'));
        const std::string opening = toLower(line.substr(0, 10));
        if (opening.starts_with("[m2]")) {
            throw Error("fragmill does not read Golly's macrocell format; save it as RLE");
        }
        if (opening.starts_with("#mcell")) {
            throw Error("fragmill does not read the MCell format; save it as RLE");
        }
        if (opening == "#life 1.06") return makeLife106Parser(builder);
        if (opening == "#life 1.05" || line.starts_with('!')) return makePlaintextParser(builder);
        if (line.empty() || line.starts_with('#')) continue;
        const bool isDrawn = line.find_first_not_of(".O*") == std::string_view::npos;
        return isDrawn ? makePlaintextParser(builder) : makeRleParser(builder);
    }
    throw Error("the file holds no pattern");
}

}  // namespace

Pattern parsePattern(ByteView file, std::string_view name, std::optional<Rule> ruleOverride) {
    const std::string text = about(name, [&] { return patternText(file); });
    PatternBuilder builder(ruleOverride);
    const std::unique_ptr<PatternParser> parser = about(name, [&] { return parserFor(text, builder); });
    std::size_t line = 1;
    try {
        for (std::string_view rest = text; !rest.empty(); ++line) {
            parser->readLine(trim(takeUntil(rest, '\n')));
        }
    } catch (const Error& error) {
        throw Error("{}:{}: {}", name, line, error.what());
    }
    if (parser->looksCutOff()) {
        log::warn("{}: there is no closing ! and fewer rows than the header says; is the file cut off?",
                  name);
    }
    return builder.finish();
}

}  // namespace fragmill::life
