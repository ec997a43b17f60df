#pragma once

#include <functional>

#include "core/frames/frame.h"
#include "core/glsl/preprocess.h"
#include "core/pipeline/workspace.h"
#include "core/shader_check/inspection.h"

// Draws users' shaders once more with probes in them, for --check and for coverage.
namespace fragmill::shader_check {

// The instrumented forms of one program, each made when it is first needed.
struct InstrumentedPrograms;

// A draw of a user's program.
struct Subject {
    const CacheHandle<InstrumentedPrograms>& instrumented;
    const glsl::Preprocessed& fragment;
    const glsl::Preprocessed* vertex;  // if that is the user's too
    Size size;
    Layout rows;
    const FrameTime& frameTime;
    // Returns the fragment shader as OpenGL ES would get it, if that may differ from what is drawn.
    std::function<glsl::Preprocessed()> fragmentForEs;
};

// If the context has an inspection, draws instrumented forms of the program to targets of their own, and adds
// what they report. The real draw is left alone, so the picture cannot change.
void inspect(DrawContext& context, const Subject& subject, const Draw& draw);

}  // namespace fragmill::shader_check
