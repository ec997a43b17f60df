#include "core/life/objects/separation.h"

#include <algorithm>

#include "core/life/cells/combine.h"
#include "core/life/engine/engine.h"

namespace fragmill::life {
namespace {

bool isAliveAt(const QuadTree& cells, Position cell) {
    return !clipped(cells, Box::square(cell, 1)).empty();
}

// The parts of a pattern, each run alone. Wherever they would differ from the whole, some of them are merged.
class Parts {
public:
    Parts(const State& whole, const Reach& neighbours)
        : automaton_(whole.automaton), neighbours_(neighbours), whole_(whole.cells) {
        for (const CellList& island : islandsOf(whole_, whole_, neighbours))
            parts_.push_back(cellsOf(whole_.store(), island));
    }

    [[nodiscard]] const std::vector<QuadTree>& all() const { return parts_; }

    // Runs one period, and moves the parts back to where the pattern started.
    void run(const Cycle& cycle) {
        for (std::int64_t i = 0; i < cycle.period; ++i) step();
        whole_ = moved(whole_, Position{} - cycle.displacement);
        for (QuadTree& part : parts_) part = moved(part, Position{} - cycle.displacement);
    }

private:
    using Indices = std::vector<std::size_t>;

    void step() {
        whole_ = nextGenerationOf(automaton_, whole_);
        while (true) {
            // A part is empty if it was merged into another, or was a spark.
            std::erase_if(parts_, [](const QuadTree& part) { return part.empty(); });
            std::vector<QuadTree> next;
            for (const QuadTree& part : parts_) next.push_back(nextGenerationOf(automaton_, part));
            const QuadTree wrong = wrongCellsOf(next);
            if (wrong.empty()) {
                parts_ = std::move(next);
                std::erase_if(parts_, [](const QuadTree& part) { return part.empty(); });
                return;
            }
            mergeAround(wrong);
        }
    }

    // Each living cell of the whole must be in exactly one part, and no other cell in any.
    [[nodiscard]] QuadTree wrongCellsOf(const std::vector<QuadTree>& next) const {
        QuadTree missing = whole_;
        QuadTree extra(whole_.store());
        for (const QuadTree& part : next) {
            extra = united(extra, without(part, missing));
            missing = without(missing, part);
        }
        return united(missing, extra);
    }

    [[nodiscard]] Indices partsNear(Position cell) const {
        Indices near;
        for (std::size_t i = 0; i < parts_.size(); ++i) {
            bool isNear = false;
            parts_[i].forEachCell(
                Box::square(cell, 1).grown(neighbours_.range()),
                [&](Position other, CellState) { isNear = isNear || neighbours_.contains(other - cell); });
            if (isNear) near.push_back(i);
        }
        return near;
    }

    // Two parts that are alone beside a wrong cell certainly interact. Only if there are no such two is there
    // a choice.
    void mergeAround(const QuadTree& wrong) {
        CellList cells;
        wrong.forEachCell(QuadTree::boxOfRoot(wrong.root().level),
                          [&](Position cell, CellState) { cells.push_back(cell); });
        bool hasMerged = false;
        for (const Position cell : cells) {
            // A cell beside a part that has just been merged may be right by now.
            const Indices near = partsNear(cell);
            if (near.size() != 2 || isRightOnceMerged(cell, near, {})) continue;
            merge(near);
            hasMerged = true;
        }
        if (!hasMerged) merge(fewestThatMend(cells.front()));
    }

    [[nodiscard]] Indices fewestThatMend(Position cell) const {
        Indices near = partsNear(cell);
        for (std::size_t second = 1; second < near.size(); ++second) {
            for (std::size_t first = 0; first < second; ++first) {
                if (Indices pair{near[first], near[second]}; isRightOnceMerged(cell, near, pair)) return pair;
            }
        }
        return near;
    }

    // `merged` are some of the parts that are `near` the cell, or none.
    [[nodiscard]] bool isRightOnceMerged(Position cell, const Indices& near, const Indices& merged) const {
        const auto livesIn = [&](const QuadTree& part) {
            return isAliveAt(nextGenerationOf(automaton_, part), cell) ? 1 : 0;
        };
        QuadTree together(whole_.store());
        int living = 0;
        for (const std::size_t i : near) {
            if (std::ranges::count(merged, i) > 0) {
                together = united(together, parts_[i]);
            } else {
                living += livesIn(parts_[i]);
            }
        }
        return living + livesIn(together) == (isAliveAt(whole_, cell) ? 1 : 0);
    }

    void merge(const Indices& indices) {
        for (const std::size_t i : std::span(indices).subspan(1))
            parts_[indices.front()] =
                united(parts_[indices.front()], std::exchange(parts_[i], QuadTree(whole_.store())));
    }

    const Automaton& automaton_;
    const Reach& neighbours_;
    QuadTree whole_;
    std::vector<QuadTree> parts_;
};

}  // namespace

std::vector<QuadTree> separated(const State& state, const Cycle& cycle, const Reach& neighbours) {
    // A spark starts as a part of its own, and may take some periods to die.
    constexpr int kMostPeriods = 32;
    Parts parts(state, neighbours);
    for (int i = 0; i < kMostPeriods && parts.all().size() > 1; ++i) {
        std::vector<QuadTree> before = parts.all();
        parts.run(cycle);
        if (std::ranges::is_permutation(before, parts.all())) return before;
    }
    return {state.cells};
}

QuadTree nextGenerationOf(const Automaton& automaton, const QuadTree& cells) {
    const std::unique_ptr<Engine> engine = makeEngine(
        automaton.hasBitLogic() ? EngineKind::Hash : EngineKind::Array, {automaton, cells}, nullptr);
    engine->advance(1);
    return engine->cells();
}

}  // namespace fragmill::life
