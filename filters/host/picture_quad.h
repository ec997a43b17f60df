#pragma once

#include "filters/host/host_program.h"

// The rectangle and matrices that a host gives to a filter's own vertex shader, to cover the target.
namespace fragmill {

// Throws SetupError if the vertex shader reads an attribute that the rectangle lacks.
void checkFilterAttributes(const HostProgram& program);

// The target's rows run bottom-up. Throws SetupError for an attribute that a rectangle has no value for.
Geometry pictureQuad(const HostProgram& program, Size size);
SemanticValues pictureTransforms(const Dialect& dialect, Size size);

}  // namespace fragmill
