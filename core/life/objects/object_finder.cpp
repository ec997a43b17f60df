#include "core/life/objects/object_finder.h"

#include "core/life/engine/engine.h"
#include "core/life/objects/separation.h"

namespace fragmill::life {

ObjectFinder::ObjectFinder(const Rule& rule, std::shared_ptr<NodeStore> store)
    : automaton_(rule, {}),
      store_(std::move(store)),
      neighbours_(Reach::ofNeighbours(rule)),
      symmetries_(symmetriesOf(rule)) {}

std::size_t ObjectFinder::HashOfCells::operator()(const CellList& cells) const {
    std::uint32_t hash = 0;
    for (const Position cell : cells) hash = hashOf(hash, HashOfPosition()(cell));
    return hash;
}

bool ObjectFinder::find(CellList island, std::int64_t longestPeriod, std::vector<PlacedObject>& objects) {
    Position offset = island.front();
    // A triangle must stay the right way up.
    if (automaton_.rule().lattice == Lattice::Triangular) offset.x -= (offset.x + offset.y) & 1;
    for (Position& cell : island) cell = cell - offset;

    auto known = known_.find(island);
    if (known == known_.end()) {
        const QuadTree cells = cellsOf(store_, island);
        const std::optional<Cycle> cycle = cycleOf(cells, longestPeriod);
        if (!cycle) return false;
        const std::vector<QuadTree> parts = separated({automaton_, cells}, *cycle, neighbours_);
        std::vector<std::shared_ptr<const Object>> found;
        for (const QuadTree& part : parts) {
            // A part's period is longer than the whole's if the parts take each other's places.
            const std::optional<Cycle> own =
                parts.size() == 1 ? cycle : cycleOf(part, cycle->period * std::ssize(parts));
            if (!own) return false;
            found.push_back(objectOf(part, *own));
        }
        known = known_.emplace(std::move(island), std::move(found)).first;
    }
    for (const auto& object : known->second) objects.push_back({object, offset});
    return true;
}

std::optional<Cycle> ObjectFinder::cycleOf(const QuadTree& cells, std::int64_t longestPeriod) const {
    // An island that grows this much is taken for an explosion, which would be slow to follow.
    constexpr Population kMostGrowth = 16;
    constexpr Population kMostAddedCells = 4096;
    const AnchoredState start({automaton_, cells}, FreeAxes::Infinite);
    const Measurement first = measurementOf(cells);
    const std::unique_ptr<Engine> engine =
        makeEngine(automaton_.hasBitLogic() ? EngineKind::Tile : EngineKind::Array, start.state(), nullptr);
    for (std::int64_t period = 1; period <= longestPeriod; ++period) {
        engine->advance(1);
        const auto [population, bounds] = engine->measure();
        if (population == 0 || population > kMostGrowth * first.population + kMostAddedCells) break;
        if (population != first.population ||
            bounds.moved(first.bounds.corner - bounds.corner) != first.bounds)
            continue;
        const AnchoredState now({automaton_, engine->cells()}, FreeAxes::Infinite);
        if (const std::optional<Position> displacement = now.displacementFrom(start))
            return Cycle{period, *displacement};
    }
    return std::nullopt;
}

std::shared_ptr<const Object> ObjectFinder::objectOf(const QuadTree& cells, const Cycle& cycle) const {
    Object object{{cells}, cycle.displacement};
    while (object.period() < cycle.period)
        object.phases.push_back(nextGenerationOf(automaton_, object.phases.back()));
    object.apgcode = apgcodeOf(object.phases, cycle.displacement != Position{}, symmetries_);
    return std::make_shared<Object>(std::move(object));
}

}  // namespace fragmill::life
