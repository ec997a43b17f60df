// Runs a Life rule with a cell for each pixel.
//
// @formula mono: alive where luma(c) > 0.5, drawn white on black. history: alive where green > 0.5; red jumps
//   to 1 on a change and otherwise falls by 0.05; blue is set at birth and stays
// @example life:12:style=history
// @param int steps = 1 in 0..1000000000: The generations to run.
// @param text rule = B3/S23: The neighbour counts for birth and for survival.
// @param choice edges = torus in torus|dead: Whether the picture wraps around, or is surrounded by dead cells.
// @param choice style = mono in mono|history: History shows recent change in red and past life in blue.

// The engine in life/ runs the generations; these functions paint its boards.

uniform usampler2D cellsBefore;
uniform usampler2D cellsNow;
uniform usampler2D cellsBorn;

bool isSet(usampler2D plane) {
    uvec4 block = texelFetch(plane, min(pixel >> ivec2(4, 3), textureSize(plane, 0) - 1), 0);
    uvec2 pair = (pixel.y & 2) == 0 ? block.xy : block.zw;
    uint word = (pixel.y & 1) == 0 ? pair.x : pair.y;
    return (word >> ((pixel.y & 4) * 4 + (pixel.x & 15)) & 1u) != 0u;
}

vec3 paintMono(vec4 color) {
    return vec3(isSet(cellsNow) ? 1.0 : 0.0);
}

vec3 paintHistory(vec4 color) {
    bool alive = isSet(cellsNow);
    bool born = isSet(cellsBorn);
    if (!born && alive == isSet(cellsBefore)) return vec3(color.r - 0.05, color.gb);
    return vec3(1.0, alive ? 1.0 : 0.0, born ? 1.0 : color.b);
}
