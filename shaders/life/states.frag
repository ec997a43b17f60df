// Advances a board with a texel for each cell by one generation: any rule, on any grid.
//
// The program defines STATES; kIsJoined, kTwistsRows, kTwistsColumns and kIsSphere for the grid; and either
// FOR_EACH_PLACE, which lists the cells that a decision tree asks about, or for Larger than Life SPANS, STATE_WEIGHTS,
// IS_TRIANGULAR, and the tests IS_BORN and SURVIVES.

uniform sampler2D cells;
uniform ivec2 shift;

out vec4 target;

// The twin of Topology::cellFor().
ivec2 joined(ivec2 at, ivec2 side, ivec2 size) {
    if ((kIsSphere || (kTwistsRows && kTwistsColumns)) && side.x != 0 && side.y != 0) return at - side;
    if (kIsSphere && side != ivec2(0)) return (at - side).yx;
    if (side.y != 0) at.x = kTwistsRows ? size.x - 1 - at.x - shift.x : at.x + side.y * shift.x;
    if (side.x != 0) at.y = kTwistsColumns ? size.y - 1 - at.y - shift.y : at.y + side.x * shift.y;
    // % is undefined for negative numbers, and no range reaches this far.
    return (at + 64 * size) % size;
}

int stateAt(ivec2 offset) {
    ivec2 size = textureSize(cells, 0);
    ivec2 at = ivec2(gl_FragCoord.xy) + offset;
    ivec2 side = ivec2(greaterThanEqual(at, size)) - ivec2(lessThan(at, ivec2(0)));
    if (!kIsJoined && side != ivec2(0)) return 0;
    return int(texelFetch(cells, kIsJoined ? joined(at, side, size) : at, 0).r * 255.0 + 0.5);
}

#ifdef SPANS

// Each span is a row's offset, its first and last column, and their weight.
const ivec4 kSpans[] = ivec4[](SPANS);
const int kStateWeights[] = int[](STATE_WEIGHTS);
uniform int parity;  // of x + y at the first texel

int nextState() {
    bool isUpsideDown = IS_TRIANGULAR && (int(gl_FragCoord.x) + int(gl_FragCoord.y) + parity) % 2 == 1;
    int count = 0;
    for (int i = 0; i < kSpans.length(); ++i) {
        ivec4 span = kSpans[i];
        int y = isUpsideDown ? -span.x : span.x;
        for (int x = span.y; x <= span.z; ++x) count += span.w * kStateWeights[stateAt(ivec2(x, y))];
    }
    int own = stateAt(ivec2(0));
    if (own == 0) return int(IS_BORN);
    return own == 1 && SURVIVES ? 1 : (own + 1) % STATES;
}

#else

uniform sampler2D tree;
uniform int root;

int node;

void descend(int place) {
    int at = node + stateAt(ivec2(place % 3, place / 3) - 1);
    int width = textureSize(tree, 0).x;
    ivec4 bytes = ivec4(texelFetch(tree, ivec2(at % width, at / width), 0) * 255.0 + 0.5) << ivec4(0, 8, 16, 24);
    node = bytes.r | bytes.g | bytes.b | bytes.a;
}

int nextState() {
    node = root;
    FOR_EACH_PLACE(descend)
    return node;
}

#endif

void main() {
    target = vec4(float(nextState()) / 255.0, 0.0, 0.0, 0.0);
}
