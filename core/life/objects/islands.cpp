#include "core/life/objects/islands.h"

#include <algorithm>
#include <unordered_map>

#include "core/life/cells/quad_tree_builder.h"

namespace fragmill::life {
namespace {

bool dependsOn(const RuleTree& rule, Place place) {
    for (unsigned bits = 0; bits <= Neighbourhood::kAllAlive; ++bits) {
        if (rule(Neighbourhood::ofBits(bits)) !=
            rule(Neighbourhood::ofBits(bits ^ Neighbourhood::bitOf(place))))
            return true;
    }
    return false;
}

// The runs of a pattern, as a union-find forest.
class ConnectedRuns {
public:
    ConnectedRuns(const QuadTree& land, const Reach& reach) {
        land.forEachRow([&](std::int64_t y, std::span<const QuadTree::Run> runs) {
            rows_.push_back({y, runs_.size(), runs_.size()});
            for (const QuadTree::Run& run : runs) add(y, run, reach);
        });
    }

    // The same number for all cells of an island. The cell must be land.
    std::size_t islandAt(Position cell) {
        return rootOf(firstReaching(*std::ranges::lower_bound(rows_, cell.y, {}, &Row::y), cell.x));
    }

private:
    struct Run {
        std::int64_t left;
        std::int64_t right;  // inclusive
        std::size_t parent;
    };
    struct Row {
        std::int64_t y;
        std::size_t first;
        std::size_t end;
    };

    void add(std::int64_t y, const QuadTree::Run& run, const Reach& reach) {
        const std::size_t own = runs_.size();
        runs_.push_back({run.x, run.x + run.length - 1, own});
        for (auto row = rows_.rbegin(); row != rows_.rend() && y - row->y <= reach.range(); ++row) {
            const auto [left, right] = reach.at(row->y - y);
            if (left > right) continue;
            for (std::size_t other = firstReaching(*row, run.x + left);
                 other < row->end && runs_[other].left <= runs_[own].right + right; ++other)
                runs_[rootOf(own)].parent = rootOf(other);
        }
        ++rows_.back().end;
    }

    // The first run of a row that ends at or after this column.
    [[nodiscard]] std::size_t firstReaching(const Row& row, std::int64_t x) const {
        const std::span runs = std::span(runs_).subspan(row.first, row.end - row.first);
        return row.first +
               static_cast<std::size_t>(std::ranges::lower_bound(runs, x, {}, &Run::right) - runs.begin());
    }

    std::size_t rootOf(std::size_t run) {
        while (runs_[run].parent != run) run = runs_[run].parent = runs_[runs_[run].parent].parent;
        return run;
    }

    std::vector<Run> runs_;
    std::vector<Row> rows_;
};

}  // namespace

QuadTree cellsOf(const std::shared_ptr<NodeStore>& store, const CellList& cells) {
    QuadTreeBuilder builder;
    for (const Position cell : cells) builder.addRun(cell, 1);
    return builder.finish(store);
}

Reach Reach::square(int range) {
    Reach reach(range);
    std::ranges::fill(reach.rows_, Columns{-range, range});
    return reach;
}

Reach Reach::ofNeighbours(const Rule& rule) {
    Reach reach(rule.range());
    reach.add({});
    if (!rule.largerThanLife) {
        for (const Place place : rule.tree->order) {
            if (dependsOn(*rule.tree, place)) reach.add(offsetOf(place));
        }
        return reach;
    }
    for (const LargerThanLife::Span& span : rule.largerThanLife->spans) {
        for (const int dx : {span.left, span.right}) {
            reach.add({dx, span.dy});
            if (rule.lattice == Lattice::Triangular) reach.add({dx, -span.dy});
        }
    }
    return reach;
}

void Reach::add(Position offset) {
    for (const auto [dx, dy] : {offset, Position{} - offset}) {
        Columns& row = rows_[static_cast<std::size_t>(dy + range())];
        row =
            row.left > row.right ? Columns{dx, dx} : Columns{std::min(row.left, dx), std::max(row.right, dx)};
    }
}

bool Reach::contains(Position offset) const {
    return std::abs(offset.y) <= range() && offset.x >= at(offset.y).left && offset.x <= at(offset.y).right;
}

std::vector<CellList> islandsOf(const QuadTree& cells, const QuadTree& land, const Reach& reach) {
    ConnectedRuns connected(land, reach);
    std::unordered_map<std::size_t, std::size_t> indices;
    std::vector<CellList> islands;
    cells.forEachRow([&](std::int64_t y, std::span<const QuadTree::Run> runs) {
        for (const QuadTree::Run& run : runs) {
            const auto [entry, isNew] = indices.try_emplace(connected.islandAt({run.x, y}), islands.size());
            if (isNew) islands.emplace_back();
            for (std::int64_t i = 0; i < run.length; ++i) islands[entry->second].push_back({run.x + i, y});
        }
    });
    return islands;
}

}  // namespace fragmill::life
