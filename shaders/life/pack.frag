// Packs a picture into blocks of cells. Those past the picture's edge are arbitrary.

uniform bool greenIsAlive;

uint aliveBit(vec4 color) {
    return (greenIsAlive ? color.g > 0.5 : lumaExceeds(color.rgb, 0.5)) ? 1u : 0u;
}

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy) * kBlock;
    uvec4 block = uvec4(0u);
    for (int y = 0; y < kBlock.y; ++y) {
        uint row = 0u;
        for (int x = 0; x < kBlock.x; x += 4) {
            mat4 four = fetchFour(corner + ivec2(x, y));
            row |= (aliveBit(four[0]) | aliveBit(four[1]) << 1 | aliveBit(four[2]) << 2 | aliveBit(four[3]) << 3) << x;
        }
        block |= uvec4(equal(ivec4(y & 3), ivec4(0, 1, 2, 3))) * (row << (y & 4) * 4);
    }
    target = block;
}
