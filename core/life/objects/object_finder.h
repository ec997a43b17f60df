#pragma once

#include <unordered_map>

#include "core/life/automaton/automaton.h"
#include "core/life/engine/cycle_finder.h"
#include "core/life/objects/apgcode.h"
#include "core/life/objects/islands.h"

// Recognises the objects in an island of cells, by running the island alone on the plane.
namespace fragmill::life {

// A still life, an oscillator or a spaceship, in one orientation and from one phase.
struct Object {
    std::vector<QuadTree> phases;  // one period
    Position displacement;         // in each period
    std::string apgcode;

    [[nodiscard]] std::int64_t period() const { return std::ssize(phases); }
    // The whole periods in some generations, rounded down even if those are negative, and the phase after the
    // rest.
    [[nodiscard]] std::int64_t periodsIn(std::int64_t generations) const {
        return generations / period() - (generations % period() < 0 ? 1 : 0);
    }
    [[nodiscard]] const QuadTree& phaseAt(std::int64_t generations) const {
        return phases[static_cast<std::size_t>(generations - periodsIn(generations) * period())];
    }
};

struct PlacedObject {
    std::shared_ptr<const Object> object;
    Position offset;  // of its cells
};

// Most islands are blocks and blinkers, so each shape is run only once.
class ObjectFinder {
public:
    // The rule must have two states, and no B0.
    ObjectFinder(const Rule& rule, std::shared_ptr<NodeStore> store);

    // Adds the island's objects, of which no two interact. Returns false if the island is not itself again
    // within `longestPeriod` generations.
    bool find(CellList island, std::int64_t longestPeriod, std::vector<PlacedObject>& objects);

private:
    struct HashOfCells {
        std::size_t operator()(const CellList& cells) const;
    };

    [[nodiscard]] std::optional<Cycle> cycleOf(const QuadTree& cells, std::int64_t longestPeriod) const;
    [[nodiscard]] std::shared_ptr<const Object> objectOf(const QuadTree& cells, const Cycle& cycle) const;

    Automaton automaton_;
    std::shared_ptr<NodeStore> store_;
    Reach neighbours_;
    std::vector<Orientation> symmetries_;
    std::unordered_map<CellList, std::vector<std::shared_ptr<const Object>>, HashOfCells> known_;
};

}  // namespace fragmill::life
