#pragma once

#include "core/batch/frame_writer.h"
#include "filters/life/file/pattern_writer.h"

namespace fragmill::life {

struct PatternFileKind {
    PatternFormat format = PatternFormat::Rle;
    bool isGzipped = false;
};

// Empty if the target is a picture.
std::optional<PatternFileKind> patternFileKindOf(const FrameTarget& target);

void writePatternFile(const Universe& universe, const Path& path, PatternFileKind kind);

}  // namespace fragmill::life
