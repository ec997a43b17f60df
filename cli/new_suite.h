#pragma once

#include "cli/session.h"
#include "core/system/files.h"

// Writes a first suite for a folder of shaders.
namespace fragmill::cli {

// Writes the suite, and beside it the pictures that its filters are applied to. Prints what became of every
// file in the folder, and then the counts.
void writeNewSuite(const Session& session, const Path& shaders, const Path& suite,
                   const std::vector<Path>& preludes, int threads);

}  // namespace fragmill::cli
