#version 330

uniform mat4 pvm;
uniform mat3 normalMat;
uniform float time;

in vec3 position;
out vec3 slopeNormal;
out float height;

float wave(vec2 p) {
    float radius = length(p);
    return 0.45 * cos(9.0 * radius - 3.0 * time) * exp(-1.5 * radius * radius - 0.3) + 0.03 * cos(9.0 * radius - 3.0 * time);
}

void main() {
    const vec2 nudge = vec2(0.01, 0.0);
    height = wave(position.xy);
    vec2 slope = vec2(wave(position.xy + nudge.xy), wave(position.xy + nudge.yx)) - height;
    slopeNormal = normalMat * vec3(-slope, nudge.x);
    gl_Position = pvm * vec4(position.xy, height, 1.0);
}
