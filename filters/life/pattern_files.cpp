#include "filters/life/pattern_files.h"

#include "core/support/error.h"
#include "core/support/log.h"

namespace fragmill::life {

void writePatterns(Simulation& simulation, const FrameTarget& target, PatternFormat format,
                   const Board::Progress& progress) {
    const std::int64_t count = simulation.schedule().frames();
    checkFrameNames(target, count);
    std::int64_t frame = 0;
    const auto write = [&](const Universe& state) {
        const Path path = target.destination.pathFor(target.source, {frame++, count - 1});
        if (format == PatternFormat::Cells && state.rule != Rule{}) {
            log::warnOnce("rule", "{}: .cells cannot hold the rule; .rle can", nameOf(path));
        }
        about(nameOf(path), [&] {
            OutputFile file(path);
            writePattern(state, format, file);
            file.commit();
        });
    };
    simulation.runToStates(write, progress);
}

}  // namespace fragmill::life
