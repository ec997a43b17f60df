#pragma once

#include "cli/case_runner.h"
#include "core/mutation/score.h"

// Finds out which changes to the user's shaders the cases of a suite would detect.
namespace fragmill::cli {

// --mutate, and the flags that choose its sample.
struct MutationFlags {
    bool mutates = false;
    std::int64_t count = 200;
    std::int64_t seed = 1;

    Flags flags();
};

struct MutationTrials {
    std::set<mutation::Mutant> possible;
    std::vector<mutation::Trial> sample;
};

// Runs the cases again, in the current folder, for each mutant of the sample whose line they reach. The cases
// must pass as they are. Nothing is written.
MutationTrials tryMutants(Session& session, const CaseBatch& cases, const MutationFlags& flags,
                          const RunContext& context, int threads);

// Prints each file's score, with the changes that no case detects, and then the total.
void printScores(const Session& session, std::span<const mutation::FileScore> scores);

}  // namespace fragmill::cli
