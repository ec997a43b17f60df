#pragma once

#include "core/life/engine/engine.h"
#include "core/life/engine/hash_life.h"

// HashLife on any topology.
namespace fragmill::life {

// A pattern leaps while it is clear of the edges, and goes a generation at a time when it touches one.
class HashEngine final : public Engine {
public:
    explicit HashEngine(const State& start) : now_(start), life_(start.cells.store(), start.automaton) {}

    void advance(std::int64_t generations) override;
    QuadTree cells() override { return now_.cells; }

    // After this many seconds, advance() throws HashLife::OutOfTime, and the engine is of no more use.
    void setTimeLimit(double seconds) { life_.setTimeLimit(seconds); }

private:
    void leapFreely(std::int64_t generations);
    // The generations before any cell could cross an edge.
    [[nodiscard]] std::int64_t roomToLeap() const;
    void stepAtEdges();

    State now_;
    HashLife life_;
};

}  // namespace fragmill::life
