#pragma once

#include "core/shader_check/instrument_checks.h"
#include "core/shader_check/probe_drawer.h"

// Runs --check and coverage on one stage of a user's program.
namespace fragmill::shader_check {

// It keeps the instrumented forms of the stage from one draw to the next, and makes each when it is first
// needed. Every drawer that it gets must be for the same stage of the same program.
class StageInspector {
public:
    void cover(const ProbeDrawer& drawer);
    void check(const ProbeDrawer& drawer);

private:
    // Some sites of `failures_`, and the program that follows their results.
    struct Followed {
        std::vector<std::size_t> sites;
        InstrumentedProgram program;
    };

    const Module& plainModule(const ProbeDrawer& drawer);
    void prepareChecks(const ProbeDrawer& drawer);
    void startFollowing(std::size_t site);
    void reportUses(const ProbeDrawer& drawer, Followed& followed);
    void findOrigins(const ProbeDrawer& drawer);

    std::unique_ptr<const Module> plain_;
    CheckedModule checked_;
    InstrumentedProgram lines_;
    InstrumentedProgram origins_;
    InstrumentedProgram failures_;
    std::vector<Followed> followed_;
};

}  // namespace fragmill::shader_check
