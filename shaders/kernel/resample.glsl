// Weighted sums along one axis: the two halves of blur, resize and pixelate. Colour is premultiplied
// from the first pass to the last.

// A row for each output column (or row) of the tile: the first input, then the weights, four to a texel.
uniform sampler2D weights;

vec4 resampleAcross(int tileStart, int groups, bool isFirst) {
    int row = min(pixel.x - tileStart, textureSize(weights, 0).y - 1);
    int first = int(texelFetch(weights, ivec2(0, row), 0).x);
    vec4 sum = vec4(0.0);
    for (int group = 0; group < groups; ++group) {
        mat4 four = fetchFour(ivec2(first + 4 * group, pixel.y));
        vec4 weight = texelFetch(weights, ivec2(group + 1, row), 0);
        vec4 alpha = vec4(four[0].a, four[1].a, four[2].a, four[3].a);
        sum += vec4((four * (isFirst ? weight * alpha : weight)).rgb, dot(weight, alpha));
    }
    return sum;
}

vec4 resampleDown(int tileStart, int groups, bool isLast) {
    int row = pixel.y - tileStart;
    ivec2 top = ivec2(pixel.x, int(texelFetch(weights, ivec2(0, row), 0).x));
    vec4 sum = vec4(0.0);
    for (int group = 0; group < groups; ++group, top.y += 4) {
        mat4 four = mat4(fetch(top), fetch(top + ivec2(0, 1)), fetch(top + ivec2(0, 2)), fetch(top + ivec2(0, 3)));
        sum += four * texelFetch(weights, ivec2(group + 1, row), 0);
    }
    return isLast ? unpremultiplied(sum) : sum;
}
