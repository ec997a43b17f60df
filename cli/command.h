#pragma once

#include "cli/session.h"
#include "core/frames/frame.h"
#include "core/glsl/preprocess.h"
#include "core/shader_check/inspection.h"
#include "core/system/files.h"
#include "core/system/run_context.h"

// The interface of a command, and the list of all of them.
namespace fragmill::cli {

// The statuses mean what those of diff do.
enum class ExitStatus { Success = 0, Failure = 1, CouldNotRun = 2 };

struct CommandInfo {
    std::string name;
    std::string summary;
    std::vector<std::string> examples;
    std::string notes;
};

class Command {
public:
    virtual ~Command() = default;

    [[nodiscard]] virtual CommandInfo info() const = 0;
    // The setters of these flags write into the command and the session.
    virtual Flags flags(Session& session) = 0;
    virtual ExitStatus run(Session& session) = 0;
};

// A command that makes pictures, and so can be a golden case.
class DrawingCommand : public Command {
public:
    // The flags that decide the pictures, without those that say where they go.
    virtual Flags pictureFlags() = 0;
    [[nodiscard]] virtual bool wantsEveryFrame() const { return false; }
    // The picture that the steps are applied to, if there are any.
    [[nodiscard]] virtual std::optional<Path> filteredInput() const { return std::nullopt; }
    // What the flags give to the user's shaders, or null if the command has none.
    virtual glsl::Environment* environment() { return nullptr; }
    // Draws into `sink`, reading and warning in `context` and not in the session's.
    virtual void draw(Session& session, const RunContext& context, FrameSink& sink,
                      const std::shared_ptr<shader_check::Inspection>& inspection) = 0;
};

std::unique_ptr<DrawingCommand> makeApplyCommand();
std::unique_ptr<DrawingCommand> makeLifeCommand();
std::unique_ptr<DrawingCommand> makeRenderCommand();
std::unique_ptr<Command> makeCompareCommand();
std::unique_ptr<Command> makeTestCommand();
std::unique_ptr<Command> makeCompileCommand();
std::unique_ptr<Command> makeEvalCommand();
std::unique_ptr<Command> makeInfoCommand();
std::unique_ptr<Command> makeFiltersCommand();
std::unique_ptr<Command> makeDevicesCommand();

// In the order that --help lists them.
std::vector<std::unique_ptr<Command>> allCommands();

}  // namespace fragmill::cli
