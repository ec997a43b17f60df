#include "core/pipeline/quantize.h"

namespace fragmill {
namespace {

constexpr const char* kVertex = R"(#version 300 es
void main() {
    gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0);
})";

constexpr const char* kFragment = R"(#version 300 es
precision highp float;
uniform highp sampler2D drawn;
out vec4 target;
void main() {
    vec4 color = texelFetch(drawn, ivec2(gl_FragCoord.xy), 0);
    target = floor(clamp(mix(color, vec4(0.0), isnan(color)), 0.0, 1.0) * 65535.0 + 0.5) / 65535.0;
})";

}  // namespace

Pass quantizingPass(TextureRef drawn, Size size) {
    Draw draw{.program = std::make_shared<const ProgramSource>(
                  ProgramSource{"rounding to 16 bits", kVertex, kFragment})};
    draw.inputs.push_back({.name = "drawn", .texture = std::move(drawn)});
    return {.size = size, .format = TextureFormat::Rgba16, .draws = {std::move(draw)}};
}

}  // namespace fragmill
