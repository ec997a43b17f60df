#pragma once

#include "core/life/objects/object_finder.h"

// Whether the spaceships of a pattern get away.
namespace fragmill::life {

// Whether two objects of different velocities may yet come within `distance` of each other on the plane. Each
// is taken as the box that holds all of its phases, so a near miss counts.
bool mayCollide(std::span<const PlacedObject> objects, int distance);

}  // namespace fragmill::life
