#pragma once

#include "core/life/automaton/automaton.h"
#include "core/life/cells/quad_tree.h"
#include "core/support/bytes.h"
#include "core/system/run_context.h"

// Reads pattern files, in any of their formats.
namespace fragmill::life {

// What a pattern file says.
struct Pattern {
    // How the file places its cells on a bounded grid.
    enum class Placing {
        Centred,  // they are counted from (0, 0), and the declared size goes in the middle
        Fixed,    // they are where the file says
    };

    Rule rule;
    std::optional<Topology> topology;
    QuadTree cells;
    Placing placing = Placing::Centred;
    Size declaredSize;  // which may be wrong, or zero
    std::int64_t generation = 0;
};

// What the user says about reading a pattern.
struct ReadOptions {
    static constexpr std::int64_t kDefaultMaxMemory = std::int64_t{1} << 31;

    RunContext run;
    // A rule to use instead of the file's own, which then need not be one that can be found.
    std::optional<std::string> rule;
    std::vector<Path> ruleFolders;
    std::int64_t maxMemory = kDefaultMaxMemory;  // of the store that is made for the cells
    // Set by parseZippedPattern(), as RuleSources has it.
    decltype(RuleSources::archived) archivedRules;
};

// Reads RLE, macrocell, MCell, .cells, Life 1.05, Life 1.06 or an apgcode, gzipped or not, by content. Errors
// start with "name:line".
Pattern parsePattern(ByteView file, std::string_view name, const ReadOptions& options);

// Reads the pattern at `path` in a zip archive, or if the path is empty, the archive's main pattern. Its rule
// may be in the archive too. parsePattern() calls this for an archive.
Pattern parseZippedPattern(ByteView zip, std::string_view name, std::string path, ReadOptions options);

// Whether the text is one of Catagolue's names for an object, such as xq4_153 for the glider.
bool isApgcode(std::string_view text);

}  // namespace fragmill::life
