#include "core/life/file/pattern.h"

#include "core/life/file/archive.h"
#include "core/life/file/pattern_parser.h"
#include "core/support/encoding.h"
#include "core/support/error.h"
#include "core/support/inflate.h"
#include "core/support/limits.h"
#include "core/support/text.h"

namespace fragmill::life {
namespace {

std::string patternText(ByteView file) {
    if (!asText(file).starts_with("\x1F\x8B")) return decodeText(file);
    return decodeText(inflateAll(file, DeflateWrapper::Gzip, limits::kPatternBytes));
}

ParserMaker& parserFor(std::string_view text) {
    while (!text.empty()) {
        const std::string_view line = trim(takeUntil(text, '\n'));
        const std::string opening = toLower(line.substr(0, 10));
        if (opening.starts_with("[m2]")) return makeMacrocellParser;
        if (opening.starts_with("#mcell")) return makeMcellParser;
        if (opening == "#life 1.06") return makeLife106Parser;
        if (opening == "#life 1.05" || line.starts_with('!')) return makePlaintextParser;
        if (line.empty() || line.starts_with('#')) continue;
        if (isApgcode(line)) return makeApgcodeParser;
        return line.find_first_not_of(".O*") == std::string_view::npos ? makePlaintextParser : makeRleParser;
    }
    throw Error("the file holds no pattern");
}

}  // namespace

Pattern parsePattern(ByteView file, std::string_view name, const ReadOptions& options) {
    if (isZip(file)) return parseZippedPattern(file, name, "", options);
    const std::string whole = withContext(name, [&] { return patternText(file); });
    // Golly lets the text of a .rule file follow the pattern.
    const std::string_view text = std::string_view(whole).substr(
        0, whole.find('@') == std::string::npos ? std::string::npos : whole.find("\n@RULE "));
    const std::string_view attachedRule = trim(std::string_view(whole).substr(text.size()));
    const std::unique_ptr<PatternParser> parser =
        withContext(name, [&] { return parserFor(text)(options, attachedRule); });
    std::size_t line = 1;
    try {
        for (std::string_view rest = text; !rest.empty(); ++line)
            parser->takeLine(trim(takeUntil(rest, '\n')), line);
    } catch (const SetupError&) {
        throw;
    } catch (Error& error) {
        error.addSubject(fmt::format("{}:{}", name, line));
        throw;
    }
    parser->warnings().report(name, options.run);
    if (parser->looksCutOff()) {
        options.run.warn(
            "{}: there is no closing ! and fewer rows than the header says; is the file cut off?", name);
    }
    return withContext(name, [&] { return parser->finish(); });
}

Pattern parseZippedPattern(ByteView zip, std::string_view name, std::string path, ReadOptions options) {
    const Archive archive = withContext(name, [&] { return Archive(zip); });
    if (path.empty()) path = withContext(name, [&] { return archive.mainPattern(name); });
    const std::string wholeName = fmt::format("{}/{}", name, path);
    const Bytes file = withContext(wholeName, [&] { return archive.read(path, limits::kPatternBytes); });
    if (isZip(file)) throw Error("{}: this is an archive within an archive; unpack the outer one", wholeName);
    options.archivedRules = [&](const std::string& fileName) -> std::optional<std::string> {
        const std::optional<std::string> found = archive.find(fileName);
        if (!found) return std::nullopt;
        return withContext(*found, [&] { return decodeText(archive.read(*found, limits::kRuleFileBytes)); });
    };
    return parsePattern(file, wholeName, options);
}

}  // namespace fragmill::life
