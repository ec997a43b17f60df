#version 450
// Draws each row of light as a beam, behind stripes of red, green and blue.

#pragma parameter BEAM "Sharpness of the beam" 6.0 0.0 20.0 1.0
#pragma parameter MASK "Strength of the mask" 0.2 0.0 1.0 0.1

layout(push_constant) uniform Push {
    vec4 SourceSize;
    vec4 OutputSize;
    float BEAM;
    float MASK;
} params;

#include "quad.inc"

void main() {
    float row = place.y * params.SourceSize.y;
    float away = fract(row) - 0.5;
    vec3 light = texture(Source, vec2(place.x, (floor(row) + 0.5) * params.SourceSize.w)).rgb;
    vec3 mask = vec3(1.0 - params.MASK);
    mask[int(place.x * params.OutputSize.x) % 3] = 1.0 + params.MASK;
    color = vec4(pow(light * mask * exp(-params.BEAM * away * away), vec3(1.0 / 2.2)), 1.0);
}
