#pragma once

#include "cli/flag.h"
#include "core/life/simulation.h"

// The flags of `fragmill life`.
namespace fragmill::cli {

// What `fragmill life` is told about its seed, its run and its pictures.
struct LifeFlags {
    std::optional<Path> file;
    std::optional<double> density;
    std::optional<std::int64_t> soupSeed;
    life::BoardRequest board;
    std::optional<std::string> rule;
    std::vector<Path> ruleFolders;
    // The default of --max-memory, which is smaller on a machine with little memory.
    std::int64_t maxMemory = defaultMemory();
    life::Schedule schedule;
    std::optional<life::EngineKind> engine;
    bool stopsAtRepeat = false;
    bool countsObjects = false;
    bool loops = false;
    life::DrawOptions drawing;

    Flags flags();
    // Throws SetupError if the flags contradict each other.
    void check() const;

    static std::int64_t defaultMemory();
};

}  // namespace fragmill::cli
