#include "filters/life/file/pattern_files.h"

#include "core/support/error.h"
#include "core/support/gzip_sink.h"
#include "core/support/log.h"

namespace fragmill::life {

std::optional<PatternFileKind> patternFileKindOf(const FrameTarget& target) {
    const Path path = target.destination.pathFor(target.source);
    std::string extension = target.destination.extensionFor(path);
    if (extension == "gz") extension = extensionOf(path.stem()) + ".gz";
    const bool isGzipped = extension.ends_with(".gz");
    const auto format = patternFormatFor(extension.substr(0, extension.size() - (isGzipped ? 3 : 0)));
    return format ? std::optional(PatternFileKind{*format, isGzipped}) : std::nullopt;
}

void writePatternFile(const Universe& universe, const Path& path, PatternFileKind kind) {
    if (kind.format == PatternFormat::Cells && universe.world.rule().name != kConwaysRule &&
        universe.world.rule().states == 2) {
        log::warnOnce("rule", "{}: .cells cannot hold the rule; .rle can", nameOf(path));
    }
    about(nameOf(path), [&] {
        OutputFile file(path);
        if (kind.isGzipped) {
            GzipSink gzip(file);
            writePattern(universe, kind.format, gzip);
            gzip.finish();
        } else {
            writePattern(universe, kind.format, file);
        }
        file.commit();
    });
}

}  // namespace fragmill::life
