#pragma once

#include "core/life/engine/repeat.h"
#include "core/life/objects/ash.h"

// What `fragmill life` prints at the end.
namespace fragmill::cli {

// What --until-stable or --objects looked for, and found.
struct LifeFindings {
    bool soughtRepeat = false;
    bool soughtAsh = false;
    std::optional<life::Repeat> repeat;
    std::optional<life::Ash> ash;
};

// A line, and then one for each kind of object.
std::string lifeReportAsText(const life::State& end, const LifeFindings& findings);
// One line.
std::string lifeReportAsJson(const life::State& end, const LifeFindings& findings);

}  // namespace fragmill::cli
