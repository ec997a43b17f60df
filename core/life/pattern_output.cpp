#include "core/life/pattern_output.h"

#include "core/codec/codec_table.h"
#include "core/support/error.h"
#include "core/support/gzip_sink.h"

namespace fragmill::life {

namespace {

void writePatternFile(const State& state, const Path& path, PatternFileKind kind, const RunContext& run) {
    if (kind.format == PatternFormat::Cells && state.automaton.rule().name != kConwaysRule &&
        state.automaton.rule().states == 2) {
        run.warnOnce("rule", "{}: .cells cannot hold the rule; .rle can", nameOf(path));
    }
    if (const Rule& rule = state.automaton.rule(); rule.wasAttached)
        run.warnOnce("attached rule",
                     "{}: only the rule's name is kept; to run it on, save the rule from the seed beside it "
                     "as {}.rule",
                     nameOf(path), rule.name);
    withContext(nameOf(path), [&] {
        OutputFile file(path);
        if (kind.isGzipped) {
            GzipSink gzip(file);
            writePattern(state, kind.format, gzip, run);
            gzip.finish();
        } else {
            writePattern(state, kind.format, file, run);
        }
        file.commit();
    });
}

}  // namespace

std::optional<PatternFileKind> patternFileKindOf(const FrameTarget& target) {
    const Path path = target.destination.pathFor(target.source);
    std::string extension = target.destination.extensionFor(path);
    if (extension == "gz") extension = extensionOf(path.stem()) + ".gz";
    const bool isGzipped = extension.ends_with(".gz");
    const auto format = patternFormatFor(extension.substr(0, extension.size() - (isGzipped ? 3 : 0)));
    return format ? std::optional(PatternFileKind{*format, isGzipped}) : std::nullopt;
}

bool holdsSeveralFrames(const FrameTarget& target) {
    const Destination& destination = target.destination;
    if (destination.isStream() || destination.isFolder() || destination.numbersFrames()) return true;
    const Codec* codec = findWritableCodec(destination.extensionFor(destination.pathFor(target.source)));
    return codec != nullptr && codec->holds.animates != Codec::Animates::Never &&
           codec->holds.animates != Codec::Animates::InPlace;
}

StateCallback patternFileWriter(const FrameTarget& target, PatternFileKind kind, std::int64_t frames) {
    checkFrameNames(target, frames);
    return [&target, kind, frames, frame = std::int64_t{0}](const State& state) mutable {
        writePatternFile(state, target.destination.pathFor(target.source, {frame++, frames - 1}), kind,
                         target.run);
    };
}

}  // namespace fragmill::life
