// Takes the colour out.
//
// @formula mix(c, luma(c), amount)
// @example grayscale
// @reads pixel
// @unclamped
// @param float amount = 1 in 0..1: Below 1, some colour stays.

vec3 grayscale(vec4 color, float amount) {
    return mix(color.rgb, vec3(luma(color.rgb)), amount);
}
