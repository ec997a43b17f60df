#pragma once

#include "core/geometry/mesh.h"

namespace fragmill::geometry {

// Adds the triangles that fill these contours by the even-odd rule, so inner ones are holes. Where edges
// cross, it adds vertices too.
void fillContours(Mesh& mesh, std::span<const Polyline> contours);

// The same for one face, quickly if it is convex.
void fillFace(Mesh& mesh, std::span<const Index> corners);

}  // namespace fragmill::geometry
