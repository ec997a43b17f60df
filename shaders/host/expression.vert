// Covers one row of the target with two triangles. Every varying is the same all along the row.
uniform float row;
uniform float rows;

void main() {
    vec2 corner = vec2(gl_VertexID % 2, gl_VertexID >= 2 && gl_VertexID <= 4);
    gl_Position = vec4(2.0 * vec2(corner.x, (row + corner.y) / rows) - 1.0, 0.0, 1.0);
    forwardVaryings(vec4(0.0, 0.0, 0.0, 1.0), vec3(0.0, 0.0, 1.0), vec4(1.0), vec2(0.5));
}
