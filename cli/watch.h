#pragma once

#include "cli/command.h"

namespace fragmill::cli {

Flag watchFlag(bool& target);

// Runs `action` now, and again whenever a file that it read changes, or `survey` gives something else. Its
// errors are printed, and the watch goes on until the process is stopped.
[[noreturn]] void watch(const std::function<void()>& action, const std::function<std::string()>& survey = {});

}  // namespace fragmill::cli
