// Weighted sums along one axis are the two halves of blur, resize and pixelate. Between them, colour is
// premultiplied floats in four textures, with pixel x in texture x % 4, so that a fragment of either pass
// works on four pixels.

// A row for each output: the first input that it reads, and then its weights, four to a texel.
uniform sampler2D weights;
uniform int groups;

int firstInput(int index) {
    return int(texelFetch(weights, ivec2(0, index), 0).x);
}

vec4 weightsOf(int index, int group) {
    return texelFetch(weights, ivec2(group + 1, index), 0);
}
