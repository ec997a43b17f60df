// Reads a second picture, of which the texture holds the part that this tile needs.

uniform sampler2D side;
uniform ivec4 sideRegion;  // the first and last pixel that the texture holds
uniform ivec2 sideSize;

// Past an edge it gives the pixel on that edge.
vec4 fetchSide(ivec2 position) {
    return texelFetch(side, clamp(position, sideRegion.xy, sideRegion.zw) - sideRegion.xy, 0);
}
