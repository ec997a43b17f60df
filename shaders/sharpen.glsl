// Makes fine detail crisper, as is usual after a resize.
//
// @formula c + amount × (c − b), where b is the 3×3 mean with weights 1 2 1 in each direction
// @example sharpen:3
// @reads neighbours
// @unclamped
// @param float amount = 1 in 0..100: Higher is crisper, until edges grow halos.

vec3 unsharpMasked(Neighbours n, float amount) {
    vec4 corners = n.upLeft + n.upRight + n.downLeft + n.downRight;
    vec4 sides = n.up + n.left + n.right + n.down;
    vec4 soft = (corners + 2.0 * sides + 4.0 * n.centre) / 16.0;
    return (n.centre + amount * (n.centre - soft)).rgb;
}

vec3 sharpen(Neighbours n, float amount) {
    return hasInvisible(n) ? unsharpMasked(seenFromCentre(n), amount) : unsharpMasked(n, amount);
}
