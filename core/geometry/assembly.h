#pragma once

#include "core/geometry/mesh.h"

namespace fragmill::geometry {

// How a list of vertices is joined up.
enum class Assembly { Triangles, TriangleStrip, TriangleFan, Quads, QuadStrip, Lines, Points };

// Adds triangles and an outline over the vertices in `order`. Throws if their number does not suit.
void assemble(Mesh& mesh, Assembly assembly, std::span<const Index> order);

}  // namespace fragmill::geometry
