// Lays the picture over a colour, so that it is opaque.
//
// @formula mix(color, c, alpha)
// @example flatten:#203040
// @reads pixel
// @param vec3 color = white in 0..1: What shows through.

vec4 flattenOnto(vec4 over, vec3 color) {
    return vec4(over.rgb * over.a + color * (1.0 - over.a), 1.0);
}
