// Cuts out a rectangle, which must lie inside the picture.
//
// @example crop:60,30,120x90
// @param text region: WxH, or X,Y,WxH: short for the four below.
// @param int x = 0 in 0..1000000: The left edge.
// @param int y = 0 in 0..1000000: The top edge.
// @param int width in 1..1000000: By default, up to the right edge.
// @param int height in 1..1000000: By default, down to the bottom edge.

vec4 crop(ivec2 corner) {
    return fetch(pixel + corner);
}
