// Advances a block by up to eight generations in one pass.
//
// Six fetches give a window of 32 x 24 cells. Each generation spoils one ring of it, so after eight the
// central 16 x 8 are still exact. That centre is written, which shifts the plane by (8, 8) cells but
// spares a third column of fetches.
//
// The program defines UNROLLED; either BIRTH and SURVIVAL, with bit N for N neighbours, or decide(), which takes the
// nine cells in reading order; DEAD_EDGES; and
// WRITES_BIRTHS, to add the cells that were born to `births` instead of writing the living ones.

uniform usampler2D cells;
uniform usampler2D births;
uniform int generations;
uniform ivec2 lastTexel;
uniform ivec4 board;  // left, top, right, bottom in the plane's cells

// For four rows, how many of each cell and its left and right neighbour are alive.
struct Count {
    uvec4 ones, twos;
    uvec4 cells;
};

Count add(uvec4 a, uvec4 b, uvec4 c) {
    uvec4 odd = a ^ b;
    return Count(odd ^ c, a & b | odd & c, b);
}

Count countAcross(uvec4 rows) {
    return add(rows << 1, rows, rows >> 1);
}

#ifdef BIRTH

// Of the cells whose 3 x 3 square holds `total`, those that live on.
uvec4 outcome(uvec4 alive, int total) {
    bool born = (BIRTH >> total & 1) != 0;
    bool survives = (SURVIVAL << 1 >> total & 1) != 0;
    return born ? (survives ? uvec4(~0u) : ~alive) : (survives ? alive : uvec4(0u));
}

uvec4 outcomeOfPair(uvec4 alive, uvec4 ones, int evenTotal) {
    return ~ones & outcome(alive, evenTotal) | ones & outcome(alive, evenTotal + 1);
}

uvec4 nextRows(uvec4 alive, Count above, Count own, Count below) {
    Count low = add(uvec4(above.ones.w, own.ones.xyz), own.ones, uvec4(own.ones.yzw, below.ones.x));
    Count high = add(uvec4(above.twos.w, own.twos.xyz), own.twos, uvec4(own.twos.yzw, below.twos.x));
    uvec4 carry = low.twos & high.ones;
    uvec4 twos = low.twos ^ high.ones;
    uvec4 fours = high.twos ^ carry;
    uvec4 eights = high.twos & carry;
    // The rule is constant, so the terms that it does not need fold away.
    return ~(twos | fours | eights) & outcomeOfPair(alive, low.ones, 0) |
           twos & ~fours & outcomeOfPair(alive, low.ones, 2) | ~twos & fours & outcomeOfPair(alive, low.ones, 4) |
           twos & fours & outcomeOfPair(alive, low.ones, 6) | eights & outcomeOfPair(alive, low.ones, 8);
}

#else

uvec4 nextRows(uvec4 alive, Count above, Count own, Count below) {
    uvec4 north = uvec4(above.cells.w, alive.xyz);
    uvec4 south = uvec4(alive.yzw, below.cells.x);
    return decide(north << 1, north, north >> 1, alive << 1, alive, alive >> 1, south << 1, south, south >> 1);
}

#endif

Band top, middle, bottom;
Band born;

uvec4 onBoard(uvec4 rows, int firstRow) {
#if DEAD_EDGES
    ivec4 edges = board - (ivec2(gl_FragCoord.xy) * kBlock).xyxy;
    rows &= rowRange(bitRange(edges.x, edges.z), firstRow, edges.y, edges.w);
#endif
    return rows;
}

void generation() {
    Count a = countAcross(top.upper), b = countAcross(top.lower);
    Count c = countAcross(middle.upper), d = countAcross(middle.lower);
    Count e = countAcross(bottom.upper), f = countAcross(bottom.lower);
    Band before = middle;
    top = Band(onBoard(nextRows(top.upper, a, a, b), 0), onBoard(nextRows(top.lower, a, b, c), 4));
    middle = Band(onBoard(nextRows(middle.upper, b, c, d), 8), onBoard(nextRows(middle.lower, c, d, e), 12));
    bottom = Band(onBoard(nextRows(bottom.upper, d, e, f), 16), onBoard(nextRows(bottom.lower, e, f, f), 20));
    born.upper |= middle.upper & ~before.upper;
    born.lower |= middle.lower & ~before.lower;
}

void main() {
    ivec2 texel = ivec2(gl_FragCoord.xy);
    top = fetchBand(cells, texel, lastTexel);
    middle = fetchBand(cells, texel + ivec2(0, 1), lastTexel);
    bottom = fetchBand(cells, texel + ivec2(0, 2), lastTexel);
    born = fetchBand(births, texel + ivec2(0, 1), lastTexel);

#if UNROLLED
    // Written out, the compiler drops the work on rows that no longer matter.
    generation(); generation(); generation(); generation();
    generation(); generation(); generation(); generation();
#else
    for (int left = generations; left > 0; --left) generation();
#endif

    target = WRITES_BIRTHS != 0 ? blockAt(born, 8) : blockAt(middle, 8);
}
