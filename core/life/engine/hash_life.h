#pragma once

#include <cmath>
#include <optional>

#include "core/life/cells/quad_tree.h"
#include "core/life/engine/leaf_step.h"

// Bill Gosper's HashLife, on the infinite plane.
namespace fragmill::life {

// A square of side 2^n decides its central half for the next 2^(n-2) generations. That result is computed
// from the results of smaller squares, and remembered in the square's node.
class HashLife {
public:
    // Thrown when the time is up. The results computed until then stay remembered.
    struct OutOfTime : std::exception {};

    HashLife(std::shared_ptr<NodeStore> store, const Automaton& automaton);

    // The pattern 2^exponent generations after `generation`. If the automaton alternates, only a leap of one
    // generation may start from an odd one. The cells are right within `cover` even if empty space does not
    // stay empty.
    QuadTree leap(const QuadTree& cells, int exponent, std::int64_t generation, const Box& cover = {});

    // Sets how much more of the thread's time leaps may take. The limit may be infinite.
    void setTimeLimit(double seconds) {
        timeLimit_ = seconds;
        firstLook_.reset();
        work_ = 0;
    }

private:
    // `work` is in results. The clock is read only now and then, and never for a short leap.
    void checkTime(int work);
    // The node's central half after the whole leap, or after as much of the leap as a node of this level
    // decides.
    SquareId resultOf(SquareId id, int level);
    SquareId computeResult(SquareId id, int level);

    std::shared_ptr<NodeStore> store_;
    LeafStep leafStep_;
    bool alternates_;
    int exponent_ = 0;
    int parity_ = 0;
    double timeLimit_ = HUGE_VAL;
    std::optional<double> firstLook_;
    int work_ = 0;  // since the last look
};

}  // namespace fragmill::life
