#pragma once

#include <string_view>

#include "core/geometry/mesh.h"

namespace fragmill::geometry {

struct ObjOptions {
    bool isSmooth = true;  // for normals that the file lacks
    bool keepsOutline = false;
};

// The faces of a Wavefront OBJ file; materials are ignored. Errors start with "name:line".
Mesh parseObj(std::string_view text, std::string_view name, ObjOptions options);

}  // namespace fragmill::geometry
