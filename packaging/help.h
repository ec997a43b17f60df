#pragma once

#include "cli/command.h"
#include "core/support/text.h"

namespace fragmill::help {

struct CommandHelp {
    cli::CommandInfo info;
    cli::Flags flags;  // their setters are no longer usable
};

using Commands = std::vector<CommandHelp>;

std::string manPage(const Commands& commands);
std::string bashCompletion(const Commands& commands);
std::string zshCompletion(const Commands& commands);
// docs/filters.md
std::string filterReference();
// docs/formats.md
std::string formatReference();

}  // namespace fragmill::help
