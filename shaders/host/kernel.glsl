// Runs a user's fragment shader as a kernel, which can draw four pixels in one fragment. The host puts the
// shader in place, with plain variables for its inputs and output, and with each lookup's coordinate replaced
// by its offset in texels. It defines AUTHORS_INPUT, AUTHORS_OUTPUT, FINISH_VARIABLE and FINISH, and the
// dialect's conventions as PREMULTIPLIES, V_IS_UP and WINDOW_IS_UP.

vec4 fragmillFragCoord;

vec4 fragmillPick(float offset, vec4 before, vec4 own, vec4 after) {
    return offset < 0.0 ? before : offset > 0.0 ? after : own;
}

// Stands for texture(). The offset is a constant, so nothing is left of this but one neighbour.
vec4 fragmillLookup(Neighbours n, vec2 offset) {
    vec4 color = fragmillPick(V_IS_UP ? -offset.y : offset.y, fragmillPick(offset.x, n.upLeft, n.up, n.upRight),
                              fragmillPick(offset.x, n.left, n.centre, n.right),
                              fragmillPick(offset.x, n.downLeft, n.down, n.downRight));
    return PREMULTIPLIES ? premultiplied(color) : color;
}

AUTHORS_CODE

vec4 hostShader(Neighbours n) {
    vec2 size = vec2(pictureSize);
    vec2 fromTop = vec2(pixel) + 0.5;
    vec2 fromBottom = vec2(fromTop.x, size.y - fromTop.y);
    fragmillFragCoord = vec4(WINDOW_IS_UP ? fromBottom : fromTop, 0.5, 1.0);
    forwardVaryings(vec4(2.0 * fragmillFragCoord.xy / size - 1.0, 0.0, 1.0), vec3(0.0, 0.0, 1.0), vec4(1.0),
                    (V_IS_UP ? fromBottom : fromTop) / size);
    AUTHORS_INPUT = n;
    FINISH_VARIABLE = FINISH;
    fragmillMain();
    return mix(AUTHORS_OUTPUT, vec4(0.0), isnan(AUTHORS_OUTPUT));  // as a framebuffer stores it
}

vec4 hostShader(vec4 own) {
    return hostShader(Neighbours(own, own, own, own, own, own, own, own, own));
}
