#pragma once

#include <span>

#include "core/mutation/mutant.h"

// How many of each file's mutants a suite detected.
namespace fragmill::mutation {

enum class Fate {
    Detected,
    Undetected,  // Its line ran, and every case passed.
    NotReached,  // No case runs its line.
};

struct Trial {
    Mutant mutant;
    Fate fate = Fate::NotReached;

    // Returns the change, and for a line that never ran a note of that.
    [[nodiscard]] std::string describe() const;
};

struct FileScore {
    std::string name;           // from the current folder, with the part
    std::int64_t possible = 0;  // mutants, of which a sample was tried
    std::int64_t tried = 0;
    std::vector<Trial> survivors;  // by line

    [[nodiscard]] std::int64_t detected() const { return tried - std::ssize(survivors); }
    // "9 of 12 changes detected (75%), a sample of 140"
    [[nodiscard]] std::string summary() const;
};

// Returns a score for each file of `all`, also for one that the sample missed.
std::vector<FileScore> scoresOf(const std::set<Mutant>& all, std::span<const Trial> trials,
                                const Path& currentFolder);

// Adds the scores up, without a name.
FileScore totalOf(std::span<const FileScore> scores);

}  // namespace fragmill::mutation
