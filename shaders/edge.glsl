// Draws outlines on black.
//
// @formula strength × (8c − the sum of the eight neighbours)
// @example edge
// @reads neighbours
// @param float strength = 1 in 0..100: Higher brings out fainter edges, and noise.

vec3 edge(Neighbours n, float strength) {
    vec4 around = n.upLeft + n.up + n.upRight + n.left + n.right + n.downLeft + n.down + n.downRight;
    return strength * (8.0 * n.centre - around).rgb;
}
