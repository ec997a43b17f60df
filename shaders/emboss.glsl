// Shows the picture as a grey relief.
//
// @formula 0.5 + strength × luma(up-left + up + left − right − down − down-right)
// @example emboss
// @reads neighbours
// @param float strength = 1 in -100..100: The depth of the relief; below zero it is lit from the other side.

vec3 emboss(Neighbours n, float strength) {
    vec4 slope = (n.upLeft + n.up + n.left) - (n.right + n.down + n.downRight);
    return vec3(0.5 + strength * luma(slope.rgb));
}
