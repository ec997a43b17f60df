// The program defines PREMULTIPLIES as 0 or 1.

layout(location = 0) out uvec4 lanes[4];

mat4 weighted(ivec2 position, float weight) {
    mat4 four = fetchFour(position);
#if PREMULTIPLIES
    four = mat4(premultiplied(toAveraged(four[0])), premultiplied(toAveraged(four[1])),
                premultiplied(toAveraged(four[2])), premultiplied(toAveraged(four[3])));
#endif
    return four * weight;
}

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    ivec2 top = ivec2(sourceRegion.x + 4 * texel.x, firstInput(texel.y));
    mat4 sum = mat4(0.0);
    for (int group = 0; group < groups; ++group, top.y += 4) {
        vec4 weight = weightsOf(texel.y, group);
        sum += weighted(top, weight.x) + weighted(top + ivec2(0, 1), weight.y) +
               weighted(top + ivec2(0, 2), weight.z) + weighted(top + ivec2(0, 3), weight.w);
    }
    lanes[0] = floatBitsToUint(sum[0]);
    lanes[1] = floatBitsToUint(sum[1]);
    lanes[2] = floatBitsToUint(sum[2]);
    lanes[3] = floatBitsToUint(sum[3]);
}
