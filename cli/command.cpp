#include "cli/command.h"

namespace fragmill::cli {

std::vector<std::unique_ptr<Command>> allCommands() {
    std::vector<std::unique_ptr<Command>> commands;
    commands.push_back(makeApplyCommand());
    commands.push_back(makeLifeCommand());
    commands.push_back(makeRenderCommand());
    commands.push_back(makeCompareCommand());
    commands.push_back(makeTestCommand());
    commands.push_back(makeCompileCommand());
    commands.push_back(makeEvalCommand());
    commands.push_back(makeInfoCommand());
    commands.push_back(makeFiltersCommand());
    commands.push_back(makeDevicesCommand());
    return commands;
}

}  // namespace fragmill::cli
