// Tones the picture brown, like an old print.
//
// @formula mix(c, luma(c) × tint, amount)
// @example sepia
// @reads pixel
// @unclamped
// @param float amount = 0.75 in 0..1: How much of the original colour gives way to the tone.
// @param vec3 tint = 1.2,1,0.8 in 0..10: The tone, as factors for red, green and blue.

vec3 sepia(vec4 color, float amount, vec3 tint) {
    return mix(color.rgb, luma(color.rgb) * tint, amount);
}
