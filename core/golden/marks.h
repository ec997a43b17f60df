#pragma once

#include "core/shader_check/inspection.h"

// Shows where in a picture the findings are.
namespace fragmill {

// Returns the strip of frames with each region of marked pixels outlined and hatched in magenta. All other
// pixels keep their colour, so the picture stays visible even if a finding covers it.
Image withMarks(const Image& strip, std::int64_t frames,
                const std::vector<shader_check::Inspection::Marks>& marks);

}  // namespace fragmill
