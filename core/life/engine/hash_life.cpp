#include "core/life/engine/hash_life.h"

#include <algorithm>
#include <array>

#include "core/life/engine/stopwatch.h"

namespace fragmill::life {

HashLife::HashLife(std::shared_ptr<NodeStore> store, const Automaton& automaton)
    : store_(std::move(store)), leafStep_(automaton), alternates_(automaton.alternates()) {
    store_->useResultsOf(automaton.treeAt(0));
}

QuadTree HashLife::leap(const QuadTree& cells, int exponent, std::int64_t generation, const Box& cover) {
    // A leap has some work around it, even if all of its results are known.
    constexpr int kWorkOfALeap = 32;
    checkTime(kWorkOfALeap);
    exponent_ = exponent;
    parity_ = alternates_ ? static_cast<int>(generation % 2) : 0;
    // Whatever the pattern can reach must lie in the central half.
    const Square root =
        cells.rootAt(std::max({cells.root().level + 2, exponent + 3, QuadTree::levelCovering(cover) + 1}));
    const auto held = store_->hold(root);
    return {store_, {resultOf(root.id, root.level), root.level - 1}};
}

void HashLife::checkTime(int work) {
    constexpr int kWorkPerLook = 256;
    work_ += work;
    if (work_ < kWorkPerLook) return;
    work_ = 0;
    const double now = threadSeconds();
    if (!firstLook_) firstLook_ = now;
    if (now - *firstLook_ > timeLimit_) throw OutOfTime();
}

SquareId HashLife::resultOf(SquareId id, int level) {
    const bool isLongest = exponent_ >= level - 2;
    const int leap = 2 * exponent_ + parity_;  // one key for both
    const Node& node = store_->node(id);
    if (isLongest && node.result != Node::kUnknown) return node.result;
    if (!isLongest && node.shortLeap == leap && node.shortResult != Node::kUnknown) return node.shortResult;
    const SquareId result = computeResult(id, level);
    // Adding nodes may have moved this one in memory.
    Node& moved = store_->node(id);
    if (isLongest) {
        moved.result = result;
    } else {
        moved.shortResult = result;
        moved.shortLeap = leap;
    }
    return result;
}

// Nine overlapping squares, each half as wide as the node, give a 3 x 3 grid of centres. Four overlapping
// blocks of that grid give the quadrants of the result. Time passes in the second round, and for the longest
// leap also in the first.
SquareId HashLife::computeResult(SquareId id, int level) {
    NodeStore& store = *store_;
    checkTime(1);
    const Quadrants own = store.quadrants(id);
    if (level == store.format().level + 1) {
        return store.add(leafStep_(store.leaves(own), 1 << std::min(exponent_, level - 2), parity_));
    }
    store.collectIfFull();

    // Both rounds use these two arrays, whose squares must survive a collection further down.
    std::array<SquareId, 9> inputs;
    SquareGrid<3> centres;
    inputs.fill(Node::kUnknown);
    centres.ids.fill(Node::kUnknown);
    const NodeStore::Pin pinnedInputs(store, level - 1, inputs);
    const NodeStore::Pin pinnedCentres(store, level - 2, centres.ids);

    const SquareGrid<4> parts = store.gridOf(own);
    if (exponent_ >= level - 2) {
        // The four squares in the corners are the node's own quadrants.
        std::array<SquareId, 5> joined;
        store.joinEach<5>(level - 1,
                          {parts.blockAt(1, 0), parts.blockAt(0, 1), parts.blockAt(1, 1), parts.blockAt(2, 1),
                           parts.blockAt(1, 2)},
                          joined);
        const auto [north, west, middle, east, south] = joined;
        inputs = {own[kNorthWest], north, own[kNorthEast], west, middle, east,
                  own[kSouthWest], south, own[kSouthEast]};
        for (std::size_t i = 0; i < inputs.size(); ++i) centres.ids[i] = resultOf(inputs[i], level - 1);
    } else {
        for (std::size_t y = 0; y < 3; ++y) {
            for (std::size_t x = 0; x < 3; ++x)
                centres.at(x, y) = store.middleOf(level - 2, parts.blockAt(x, y));
        }
    }

    const std::span blocks = std::span(inputs).first<4>();
    const std::span results = std::span(centres.ids).first<4>();
    store.joinEach<4>(
        level - 1,
        {centres.blockAt(0, 0), centres.blockAt(1, 0), centres.blockAt(0, 1), centres.blockAt(1, 1)}, blocks);
    for (std::size_t i = 0; i < blocks.size(); ++i) results[i] = resultOf(blocks[i], level - 1);
    return store.join(level - 1,
                      {results[kNorthWest], results[kNorthEast], results[kSouthWest], results[kSouthEast]});
}

}  // namespace fragmill::life
