#pragma once

#include "cli/command.h"
#include "cli/json.h"
#include "core/glsl/diagnostics.h"

// The flags that ask for shaders to be checked, and the printing of what was found.
namespace fragmill::cli {

// --check, --target and --allow.
struct CheckFlags {
    bool checks = false;
    shader_check::Kinds allowed;
    shader_check::Targets targets;

    Flags flags();
    // These are the flags that mean something where nothing is drawn.
    Flags targetFlags();
    // Returns an inspection that looks for what the flags ask, which may be nothing.
    [[nodiscard]] shader_check::Inspection wanted() const;
    // The same, but null without --check or --target.
    [[nodiscard]] std::shared_ptr<shader_check::Inspection> start() const;
};

// Returns the line that follows the first finding of a run.
std::string howToAllow(const shader_check::Finding& finding);

Json findingJson(const shader_check::Finding& finding);
Json findingsJson(const std::vector<shader_check::Finding>& findings);
Json diagnosticsJson(const glsl::Diagnostics& diagnostics);

// Under GitHub Actions, has each finding shown at its file and line. `root` is the folder that the run
// started in.
void annotate(const std::vector<shader_check::Finding>& findings, const Path& root, bool isOutputTaken);
// The same for the compiler's errors.
void annotate(const glsl::Diagnostics& diagnostics, const Path& root, bool isOutputTaken);

// Prints the findings, if there was an inspection. Gives `status`, or Failure if that was Success and
// anything was found.
ExitStatus reportFindings(const Session& session, const shader_check::Inspection* inspection,
                          bool writesPictureToOutput, ExitStatus status);

}  // namespace fragmill::cli
