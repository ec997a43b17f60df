// Evaluates one expression, and gives a 32-bit word of the result in each pixel: 16 for the components of four columns,
// and then one for the type. Bytes in an 8-bit target come through exactly on any device.
uniform int fragmillExpression;
uniform bool fragmillIsInspected;

// An index that varies would put the columns in memory, and llvmpipe would take several times as long to compile this.
uint fragmillWordAt(int part) {
    uvec4 column = part < 4 ? fragmillColumns[0] : part < 8 ? fragmillColumns[1] :
                   part < 12 ? fragmillColumns[2] : fragmillColumns[3];
    int row = part % 4;
    return part == 16 ? fragmillType : row == 0 ? column.x : row == 1 ? column.y : row == 2 ? column.z : column.w;
}

void main() {
    fragmillEvaluate(fragmillExpression);
    uvec4 fragmillBytes = uvec4(fragmillWordAt(int(gl_FragCoord.x))) >> uvec4(0u, 8u, 16u, 24u) & 255u;
    // The checks look at the colour: for NaN and infinity, and for a loss of precision that could be seen. So a finite
    // value of any size becomes a wave, in which an error of a percent or so shows.
    vec4 fragmillWave = abs(2.0 * fract(2.0 * log2(1.0 + 4.0 * fragmillMagnitude)) - 1.0);
    vec4 fragmillShown = mix(fragmillMagnitude, fragmillWave, lessThan(fragmillMagnitude, vec4(1e37)));
    gl_FragColor = fragmillIsInspected ? fragmillShown : vec4(fragmillBytes) / 255.0;
}
