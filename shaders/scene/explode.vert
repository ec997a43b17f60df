// Six vertices for each piece, and an instance for each copy in its trail, the oldest first.

uniform ivec2 pictureSize;
uniform ivec2 grid;
uniform float time, friction, gravity, speed, scatter, spin, trail_gap;
uniform int seed, trails;

out vec2 texCoord;
flat out float opacity;

uint scramble(uint bits) {
    bits = (bits ^ bits >> 16) * 0x7FEB352Du;
    bits = (bits ^ bits >> 15) * 0x846CA68Bu;
    return bits ^ bits >> 16;
}

// From -1 to 1, in integers, so that it is the same on every driver.
float chance(int piece, int which) {
    return float(scramble(scramble(uint(seed)) + uint(3 * piece + which)) >> 8) / 8388608.0 - 1.0;
}

// x'' = g - k x' gives x = v * coast + g * fall. Near k t = 0 the closed form cancels to noise, and its
// series takes over.
void travel(float t, out float coast, out float fall) {
    float kt = friction * t;
    if (kt < 0.1) {
        fall = t * t * (0.5 - kt / 6.0 + kt * kt / 24.0 - kt * kt * kt / 120.0);
        coast = t - friction * fall;
    } else {
        coast = (1.0 - exp(-kt)) / friction;
        fall = (t - coast) / friction;
    }
}

// Pieces are cut along pixel edges.
vec2 gridPoint(ivec2 index) {
    return vec2(index * pictureSize / grid);
}

void main() {
    int piece = gl_VertexID / 6;
    int vertex = gl_VertexID % 6;
    ivec2 cell = ivec2(piece % grid.x, piece / grid.x);
    vec2 corner = gridPoint(cell + ivec2(vertex == 1 || vertex == 2 || vertex == 4, vertex == 2 || vertex >= 4));
    vec2 centre = 0.5 * (gridPoint(cell) + gridPoint(cell + 1));
    vec2 size = vec2(pictureSize);

    float coast, fall;
    travel(max(time - float(trails - gl_InstanceID) * trail_gap, 0.0), coast, fall);
    vec2 velocity = speed * (centre - 0.5 * size) + scatter * size.y * vec2(chance(piece, 0), chance(piece, 1));
    float angle = radians(spin) * chance(piece, 2) * coast;
    vec2 moved = centre + velocity * coast + vec2(0.0, gravity * size.y * fall) +
                 mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * (corner - centre);

    gl_Position = vec4(moved / size * 2.0 - 1.0, 0.0, 1.0);
    texCoord = corner / size;
    opacity = gl_InstanceID == trails ? 1.0 : 0.5 * float(gl_InstanceID + 1) / float(trails);
}
