// Makes a negative.
//
// @formula 1 − c
// @example invert
// @reads pixel

vec3 invert(vec4 color) {
    return 1.0 - color.rgb;
}
