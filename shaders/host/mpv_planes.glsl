// Takes RGB to the planes that mpv's hooks expect of a video, and back: BT.709, at full range and full size.

const vec3 kLuma = vec3(0.2126, 0.7152, 0.0722);
const vec2 kChromaRange = 2.0 * (1.0 - kLuma.br);

vec4 hook() {
    vec4 source = texture(fragmillSource0, fragmillTexCoord);
#if defined(TO_LUMA)
    return vec4(dot(source.rgb, kLuma), 0.0, 0.0, 1.0);
#elif defined(TO_CHROMA)
    return vec4((source.br - dot(source.rgb, kLuma)) / kChromaRange + 0.5, 0.0, 1.0);
#elif defined(MERGE)
    return vec4(source.x, texture(fragmillSource1, fragmillTexCoord).xy, 1.0);
#elif defined(TO_RGB)
    vec2 blueAndRed = source.x + (source.yz - 0.5) * kChromaRange;
    return vec4(blueAndRed.y, (source.x - dot(blueAndRed, kLuma.br)) / kLuma.g, blueAndRed.x, 1.0);
#endif
}
