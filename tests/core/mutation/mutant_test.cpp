#include "core/mutation/mutant.h"

#include <algorithm>

#include <gtest/gtest.h>

namespace fragmill::mutation {
namespace {

TEST(MutantSample, IsBoundedSeededAndSharedBetweenFiles) {
    std::set<Mutant> all;
    for (const auto& [path, lines] : {std::pair("/long", 500), {"/middle", 50}, {"/short", 2}}) {
        for (int line = 1; line <= lines; ++line) all.insert({.path = path, .line = line});
    }
    const std::vector<Mutant> sample = sampleOf(all, 22, 1);
    EXPECT_EQ(std::ranges::count(sample, Path("/long"), &Mutant::path), 10);
    EXPECT_EQ(std::ranges::count(sample, Path("/middle"), &Mutant::path), 10);
    EXPECT_EQ(std::set(sample.begin(), sample.end()).size(), 22);
    EXPECT_TRUE(sample == sampleOf(all, 22, 1));
    EXPECT_FALSE(sample == sampleOf(all, 22, 2));
    EXPECT_EQ(sampleOf(all, 1000, 1).size(), all.size());
}

}  // namespace
}  // namespace fragmill::mutation
