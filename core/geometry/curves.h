#pragma once

#include "core/geometry/mesh.h"

// `detail` is the number of straight pieces for each span of the curve.
namespace fragmill::geometry {

// Cubic spans that share their ends: 4, 7, 10, ... control points.
std::vector<glm::vec3> bezierPoints(std::span<const glm::vec3> controls, int detail);

// A uniform Catmull-Rom spline through every point. A closed one does not repeat its first.
std::vector<glm::vec3> catmullRomPoints(std::span<const glm::vec3> points, int detail, bool isClosed);

}  // namespace fragmill::geometry
