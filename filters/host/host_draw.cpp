#include "filters/host/host_draw.h"

#include "filters/host/picture_quad.h"
#include "filters/host/terminal.h"
#include "filters/host/unset_causes.h"

namespace fragmill {

glsl::Finish finishFor(AlphaConvention alpha) {
    if (alpha == AlphaConvention::Straight) return glsl::Finish::AsItIs;
    return alpha == AlphaConvention::Premultiplied ? glsl::Finish::Unpremultiply : glsl::Finish::MakeOpaque;
}

HostState pictureState(const Dialect& dialect, Size size, const FrameTime& frameTime) {
    HostState host{screenAndClock(size, frameTime), frameTime};
    host.values.merge(pictureTransforms(dialect, size));
    if (dialect.isTerminal) host.values.merge(terminalValues(size, frameTime));
    host.values[UniformSemantic::InputSize] = host.values[UniformSemantic::Resolution];
    host.values[UniformSemantic::TexelSize] = {1.0 / size.width, 1.0 / size.height};
    return host;
}

Draw pictureDraw(DrawContext& context, const UniformBinder& binder, const HostState& host, Size size,
                 Layout rows, glsl::Finish finish) {
    const HostProgram& program = binder.program();
    Draw draw{.program = program.pictureSource(context.cache),
              .uniforms = {program.finish(finish),
                           {"rowDirection", {rows == program.dialect().inputRows ? 1.0 : -1.0}}}};
    if (program.hasVertexShader()) draw.geometry = host.quad ? *host.quad : pictureQuad(program, size);
    binder.bind(context, host, draw);
    inspectBoundDraw(context, binder, host, draw, size, rows);
    return draw;
}

bool coversAll(const HostProgram& program) {
    return !program.hasVertexShader() && !program.mentions("discard");
}

}  // namespace fragmill
