// What an ISF file's own vertex shader calls first.

attribute vec4 fragmillCorner;

void isf_vertShaderInit() {
    gl_Position = fragmillCorner;
    isf_FragNormCoord = 0.5 + 0.5 * fragmillCorner.xy;
}
