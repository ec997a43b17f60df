// Covers the blocks that one rectangle of cells touches, with two triangles for each instance.

in vec4 rectangle;    // left, top, right, bottom
uniform vec2 corner;  // of the target, in the same cells
uniform vec2 texels;

void main() {
    vec4 blocks = (rectangle - corner.xyxy) / vec4(16.0, 8.0, 16.0, 8.0);
    bool isRight = gl_VertexID % 2 == 1;
    bool isLower = gl_VertexID >= 2 && gl_VertexID <= 4;
    vec2 position = vec2(isRight ? ceil(blocks.z) : floor(blocks.x), isLower ? ceil(blocks.w) : floor(blocks.y));
    gl_Position = vec4(2.0 * clamp(position / texels, 0.0, 1.0) - 1.0, 0.0, 1.0);
}
