// Reduces each channel to a few tones, and mixes them in a fine pattern that does not shimmer in an animation.
//
// @formula floor(c × (levels − 1) + t) / (levels − 1), where t is from Bayer's 8×8 matrix
// @example dither
// @reads pixel
// @param int levels = 2 in 2..256: The tones per channel. After grayscale, 2 is black and white.

vec3 dither(vec4 color, int tones) {
    // The bits of x ^ y and of y, interleaved and reversed.
    ivec2 bits = ivec2(pixel.x ^ pixel.y, pixel.y);
    ivec2 spread = (bits & 1) << 4 | (bits & 2) << 1 | (bits & 4) >> 2;
    float threshold = (float(2 * spread.x + spread.y) + 0.5) / 64.0;
    float steps = float(tones - 1);
    return floor(color.rgb * steps + threshold) / steps;
}
