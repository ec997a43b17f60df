#pragma once

#include "filters/host/uniform_binder.h"

// Tells the findings that are there only because a uniform is zero for want of a value.
namespace fragmill {

// Inspects a draw that the binder has bound, as HostProgram::inspect() does. If that makes new findings, the
// draw is inspected again with values for the uniforms that nothing sets, and a finding that goes away names
// them.
void inspectBoundDraw(DrawContext& context, const UniformBinder& binder, const HostState& host,
                      const Draw& draw, Size size, Layout rows);

}  // namespace fragmill
