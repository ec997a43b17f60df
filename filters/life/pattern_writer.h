#pragma once

#include "filters/life/universe.h"

namespace fragmill::life {

enum class PatternFormat { Rle, Cells };

// For "rle" or "cells".
std::optional<PatternFormat> patternFormatFor(std::string_view extension);

// RLE keeps all of a universe. .cells keeps only its cells.
void writePattern(const Universe& universe, PatternFormat format, ByteSink& sink);

}  // namespace fragmill::life
