// A texel is a block of 16 x 8 cells. Component N holds row N in its low half and row N + 4 in its high
// half; bit 0 of a half is the leftmost cell.

const ivec2 kBlock = ivec2(16, 8);

out uvec4 target;

// Eight rows of 32 cells, one row to a component.
struct Band {
    uvec4 upper, lower;
};

// The block at `texel` and the one to its right.
Band fetchBand(usampler2D plane, ivec2 texel, ivec2 lastTexel) {
    uvec4 left = texelFetch(plane, clamp(texel, ivec2(0), lastTexel), 0);
    uvec4 right = texelFetch(plane, clamp(texel + ivec2(1, 0), ivec2(0), lastTexel), 0);
    return Band(left & 0xFFFFu | right << 16, left >> 16 | right & 0xFFFF0000u);
}

uvec4 blockAt(Band band, int column) {
    return band.upper >> column & 0xFFFFu | band.lower >> column << 16;
}

// The bits from `first` up to but not including `last`, which may both lie outside 0..32.
uint bitRange(int first, int last) {
    uint below = last >= 32 ? ~0u : (1u << max(last, 0)) - 1u;
    return first >= 32 ? 0u : below & ~0u << max(first, 0);
}

// `columns` in those of rows top to top + 3 that lie from `first` up to but not including `last`.
uvec4 rowRange(uint columns, int top, int first, int last) {
    ivec4 rows = top + ivec4(0, 1, 2, 3);
    return uvec4(~((rows - first | last - 1 - rows) >> 31)) & columns;
}
