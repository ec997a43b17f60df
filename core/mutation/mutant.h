#pragma once

#include <set>
#include <tuple>

#include "core/glsl/source_files.h"

// A mutant is a user's code with one small change, which a good suite detects.
namespace fragmill::mutation {

// It names the change by its place in a file, and so is the same in every shader that includes the file.
struct Mutant {
    Path path;         // absolute
    std::string part;  // of a file whose parts have lines of their own
    int line = 0;
    std::string change;  // "+ becomes -"
    int occurrence = 1;  // among the same changes on the line, in the order of evaluation
    std::string sourceLine;

    [[nodiscard]] auto key() const { return std::tie(path, part, line, change, occurrence); }
    bool operator<(const Mutant& other) const { return key() < other.key(); }
    bool operator==(const Mutant& other) const { return key() == other.key(); }

    // Returns the change, with its occurrence unless that is the first.
    [[nodiscard]] std::string describe() const;
};

// Returns up to `count` of the mutants, in order, shared as evenly between the files as their numbers allow.
// The same seed picks the same ones on every machine.
std::vector<Mutant> sampleOf(const std::set<Mutant>& mutants, std::size_t count, std::uint64_t seed);

}  // namespace fragmill::mutation
