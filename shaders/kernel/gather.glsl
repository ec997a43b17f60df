// Copies pixels by two lists: nearest-neighbour resizing, and pixelate's blocks.

// Row N holds the input column for the tile's column N, and the input row for its row N.
uniform sampler2D picks;

vec4 gather(ivec2 tileStart) {
    ivec2 entry = min(pixel - tileStart, textureSize(picks, 0).y - 1);
    return fetch(ivec2(texelFetch(picks, ivec2(0, entry.x), 0).x, texelFetch(picks, ivec2(0, entry.y), 0).y));
}
