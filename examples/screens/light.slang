#version 450
// Turns stored colours into light.

#include "quad.inc"

void main() {
    color = vec4(pow(texture(Source, place).rgb, vec3(2.2)), 1.0);
}
