#pragma once

#include "core/geometry/mesh.h"

// All are centred on the origin. `detail` is the number of segments around, or along a plane's side.
namespace fragmill::geometry {

enum class Caps { Open, Closed };

// In the xy plane, facing +z.
Mesh plane(glm::vec2 size, int detail);
Mesh box(glm::vec3 size);
Mesh sphere(float radius, int detail);
// Around the y axis: a cylinder if the radii are equal, a cone if the top one is 0.
Mesh frustum(float bottomRadius, float topRadius, float height, int detail, Caps caps);
// Around the z axis, so that it faces the default camera.
Mesh torus(float radius, float tubeRadius, int detail);

}  // namespace fragmill::geometry
