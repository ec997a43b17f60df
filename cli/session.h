#pragma once

#include "cli/flag.h"
#include "cli/idle_flags.h"
#include "cli/wording.h"
#include "core/pipeline/device.h"
#include "core/system/run_context.h"

// The flags and the state that belong to the process, and not to one command.
namespace fragmill::cli {

// What the commands of one process share.
class Session {
public:
    // The setters of these flags write into the session.
    Flags reportingFlags();
    Flags deviceFlags();

    // The device starts when it is first drawn on.
    std::shared_ptr<Device> device();
    // What --device says, or else the environment.
    [[nodiscard]] gl::DeviceChoice deviceChoice() const;

    [[nodiscard]] bool wantsJson() const { return wantsJson_; }

    // Gives standard output up to a file that is written there. Throws SetupError beside --json.
    void yieldStandardOutput();
    [[nodiscard]] bool isStandardOutputTaken() const { return wantsJson_ || hasYielded_; }
    // A line for people: on standard output, unless that is taken.
    void say(std::string_view line) const;

    // The whole run, whose warnings are printed.
    RunContext context{printWarning};
    GivenFlags given{context};

private:
    bool wantsJson_ = false;
    bool hasYielded_ = false;
    std::optional<gl::DeviceChoice> choice_;
    std::optional<int> textureLimit_;
    std::shared_ptr<Device> device_;
};

}  // namespace fragmill::cli
