// Runs a user's fragment shader that reads only its own pixel as a kernel, which can draw four pixels in one
// fragment. The host puts the shader in place, with its inputs and output as plain variables, and defines
// AUTHORS_INPUT and AUTHORS_OUTPUT.

vec4 fragmillFragCoord;

// Stands for texture().
vec4 fragmillLookup(vec4 ownPixel, vec2 coordinate) {
    return ownPixel;
}

AUTHORS_CODE

vec4 hostPixel(vec4 color, bool premultiplies, bool vIsUp, bool windowIsUp) {
    vec2 size = vec2(pictureSize);
    vec2 fromTop = vec2(pixel) + 0.5;
    vec2 fromBottom = vec2(fromTop.x, size.y - fromTop.y);
    fragmillFragCoord = vec4(windowIsUp ? fromBottom : fromTop, 0.5, 1.0);
    forwardVaryings(vec4(2.0 * fragmillFragCoord.xy / size - 1.0, 0.0, 1.0), vec3(0.0, 0.0, 1.0), vec4(1.0),
                    (vIsUp ? fromBottom : fromTop) / size);
    AUTHORS_INPUT = premultiplies ? premultiplied(color) : color;
    fragmillMain();
    return AUTHORS_OUTPUT;
}
