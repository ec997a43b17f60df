#include "core/mutation/mutant.h"

#include <algorithm>

#include <fmt/core.h>

#include "core/support/random.h"

namespace fragmill::mutation {
namespace {

// std::shuffle differs between libraries.
template <typename Item>
void shuffleAlike(std::vector<Item>& items, SeededRandom& random) {
    for (std::size_t left = items.size(); left > 1; --left)
        std::swap(items[left - 1], items[random.next() % left]);
}

}  // namespace

std::string Mutant::describe() const {
    return occurrence == 1 ? change : fmt::format("{} (number {} on the line)", change, occurrence);
}

std::vector<Mutant> sampleOf(const std::set<Mutant>& mutants, std::size_t count, std::uint64_t seed) {
    std::vector<std::vector<const Mutant*>> files;
    for (const Mutant& mutant : mutants) {
        const Mutant* last = files.empty() ? nullptr : files.back().back();
        if (last == nullptr || last->path != mutant.path || last->part != mutant.part) files.emplace_back();
        files.back().push_back(&mutant);
    }
    SeededRandom random(seed);
    for (std::vector<const Mutant*>& file : files) shuffleAlike(file, random);
    shuffleAlike(files, random);

    std::vector<Mutant> sample;
    const std::size_t wanted = std::min(count, mutants.size());
    for (std::size_t round = 0; sample.size() < wanted; ++round) {
        for (const std::vector<const Mutant*>& file : files) {
            if (round < file.size() && sample.size() < wanted) sample.push_back(*file[round]);
        }
    }
    std::sort(sample.begin(), sample.end());
    return sample;
}

}  // namespace fragmill::mutation
