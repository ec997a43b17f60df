#pragma once

#include "core/geometry/obj_file.h"

namespace fragmill::geometry {

struct ObjOptions {
    bool isSmooth = true;  // for normals that the file lacks
    bool keepsOutline = false;
    bool keepsMaterials = false;  // a part for each, with the vertices' colours
    // Positions become (position - origin) * scale before they are rounded to floats.
    glm::dvec3 origin{0};
    double scale = 1;
};

struct ObjPart {
    Mesh mesh;
    int material = ObjFile::kNone;
};

// Of the faces; none if there are none.
std::vector<ObjPart> partsOf(const ObjFile& file, const ObjOptions& options);

// The lines, or the points, as an outline. In a file with nothing but positions, each is a point.
Mesh straysOf(const ObjFile& file, ObjFile::Element::Kind kind, const ObjOptions& options);

// The least and the most of what is drawn.
std::pair<glm::dvec3, glm::dvec3> boundsOf(const ObjFile& file);

}  // namespace fragmill::geometry
