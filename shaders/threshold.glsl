// Turns each pixel black or white by its brightness.
//
// @formula white where luma(c) > level, else black
// @example threshold:0.55
// @reads pixel
// @param float level = 0.5 in 0..1: Higher leaves less white.

vec3 threshold(vec4 color, float level) {
    return vec3(lumaExceeds(color.rgb, level) ? 1.0 : 0.0);
}
