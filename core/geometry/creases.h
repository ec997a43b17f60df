#pragma once

#include "core/geometry/obj_file.h"

namespace fragmill::geometry {

// Gives each corner that lacks a normal the mean of the faces around it that are in its smoothing group; or,
// for a face before any "s" line, of those that meet it at less than `degrees`.
void addCreasedNormals(ObjFile& file, double degrees);

}  // namespace fragmill::geometry
