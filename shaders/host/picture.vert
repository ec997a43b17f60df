// The vertex shader for a user's filter that has none: one triangle over the whole target.

uniform float rowDirection;  // 1 if the input's rows run the same way as the target's, else -1

void main() {
    vec2 corner = vec2(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0);
    gl_Position = vec4(corner, 0.0, 1.0);
    forwardVaryings(gl_Position, vec3(0.0, 0.0, 1.0), vec4(1.0), 0.5 + 0.5 * corner * vec2(1.0, rowDirection));
}
