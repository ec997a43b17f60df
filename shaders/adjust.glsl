// Changes brightness, contrast, saturation and gamma, in that order.
//
// @formula clamp(mix(luma(d), d, saturation)) ^ (1 / gamma), with d = (c + brightness − 0.5) × contrast + 0.5
// @example adjust:contrast=1.4:saturation=1.5
// @reads pixel
// @param float brightness = 0 in -1..1: Added to every channel.
// @param float contrast = 1 in 0..100: Spreads tones away from mid-grey; 0 is flat grey.
// @param float saturation = 1 in 0..100: 0 is grey; above 1 is more vivid.
// @param float gamma = 1 in 0.01..100: Above 1 lightens the mid-tones and keeps black and white.

vec3 adjust(vec4 color, float brightness, float contrast, float saturation, float gamma) {
    vec3 toned = color.rgb * contrast + (brightness * contrast + 0.5 * (1.0 - contrast));
    toned = clamp(toned * saturation + luma(toned) * (1.0 - saturation), 0.0, 1.0);
    return pow(toned, vec3(1.0 / gamma));
}
