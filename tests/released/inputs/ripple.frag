#version 330

uniform vec3 sun;
uniform vec3 crest;

in vec3 slopeNormal;
in float height;
out vec4 color;

void main() {
    vec3 normal = normalize(slopeNormal);
    vec3 water = mix(vec3(0.05, 0.2, 0.55), crest, smoothstep(-0.2, 0.35, height));
    float glint = pow(max(reflect(-sun, normal).z, 0.0), 24.0);
    color = vec4(water * (0.45 + 0.65 * max(dot(normal, sun), 0.0)) + 0.6 * glint, 1.0);
}
