// Reduces each channel to a few flat tones.
//
// @formula round(c × (levels − 1)) / (levels − 1)
// @example posterize:3
// @reads pixel
// @param int levels = 4 in 2..256: The tones per channel, black and white included.

vec3 posterize(vec4 color, int tones) {
    float steps = float(tones - 1);
    return floor(color.rgb * steps + 0.5) / steps;
}
