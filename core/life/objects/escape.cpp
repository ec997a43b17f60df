#include "core/life/objects/escape.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "core/life/cells/measure.h"

namespace fragmill::life {
namespace {

// Cells in a generation, along each axis. Equal fractions give equal doubles.
using Velocity = std::array<double, 2>;

// A box that moves evenly.
struct Hull {
    std::array<double, 2> least{HUGE_VAL, HUGE_VAL};
    std::array<double, 2> most{-HUGE_VAL, -HUGE_VAL};

    void add(const Hull& other, std::array<double, 2> offset = {}) {
        for (std::size_t axis = 0; axis < 2; ++axis) {
            least[axis] = std::min(least[axis], other.least[axis] + offset[axis]);
            most[axis] = std::max(most[axis], other.most[axis] + offset[axis]);
        }
    }
};

// The objects that have one velocity, and so never meet.
struct Fleet {
    std::vector<Hull> hulls;
    Hull whole;
};

std::array<double, 2> axesOf(Position position) {
    return {static_cast<double>(position.x), static_cast<double>(position.y)};
}

Velocity velocityOf(const Object& object) {
    const auto [x, y] = axesOf(object.displacement);
    const auto period = static_cast<double>(object.period());
    return {x / period, y / period};
}

Hull hullOf(const Object& object) {
    const auto [dx, dy] = velocityOf(object);
    Hull hull;
    double time = 0;
    for (const QuadTree& phase : object.phases) {
        const Box bounds = boundsOf(phase);
        hull.add({axesOf(bounds.corner), axesOf(bounds.end - Position{1, 1})}, {-dx * time, -dy * time});
        ++time;
    }
    return hull;
}

// `velocity` is that of `mover` as seen from `other`. They must be near along both axes at the same time.
bool mayMeet(const Hull& mover, const Hull& other, Velocity velocity, int distance) {
    double from = 0;
    double until = HUGE_VAL;
    for (std::size_t axis = 0; axis < 2; ++axis) {
        const double nearest = other.least[axis] - mover.most[axis] - distance;
        const double farthest = other.most[axis] - mover.least[axis] + distance;
        if (velocity[axis] == 0) {
            if (nearest > 0 || farthest < 0) return false;
            continue;
        }
        from = std::max(from, std::min(nearest / velocity[axis], farthest / velocity[axis]));
        until = std::min(until, std::max(nearest / velocity[axis], farthest / velocity[axis]));
    }
    return from <= until;
}

bool mayMeet(const Fleet& movers, const Fleet& others, Velocity velocity, int distance) {
    return std::ranges::any_of(movers.hulls, [&](const Hull& mover) {
        const auto meets = [&](const Hull& other) { return mayMeet(mover, other, velocity, distance); };
        return meets(others.whole) && std::ranges::any_of(others.hulls, meets);
    });
}

}  // namespace

bool mayCollide(std::span<const PlacedObject> objects, int distance) {
    std::map<const Object*, Hull> hulls;
    std::map<Velocity, Fleet> fleets;
    for (const auto& [object, offset] : objects) {
        const auto [entry, isNew] = hulls.try_emplace(object.get());
        if (isNew) entry->second = hullOf(*object);
        Fleet& fleet = fleets[velocityOf(*object)];
        fleet.hulls.emplace_back().add(entry->second, axesOf(offset));
        fleet.whole.add(fleet.hulls.back());
    }
    for (const auto& [velocity, movers] : fleets) {
        for (const auto& [otherVelocity, others] : fleets) {
            // Each pair is tested once. The ships are the movers, since most of them are clear of the ash as
            // a whole.
            if (velocity == Velocity{} || (otherVelocity != Velocity{} && otherVelocity <= velocity))
                continue;
            if (mayMeet(movers, others, {velocity[0] - otherVelocity[0], velocity[1] - otherVelocity[1]},
                        distance))
                return true;
        }
    }
    return false;
}

}  // namespace fragmill::life
