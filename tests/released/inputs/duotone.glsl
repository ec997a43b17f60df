// Maps brightness onto two colours. Written as the built-in filters are.
//
// @reads pixel
// @param vec3 dark = #1b1464: The colour of the shadows.
// @param vec3 light = #ffd27f: The colour of the highlights.

vec3 duotone(vec4 color, vec3 dark, vec3 light) {
    return mix(dark, light, luma(color.rgb));
}
