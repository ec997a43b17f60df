// Evaluates one expression, and gives a 32-bit word of the result in each pixel: 16 for the components of four columns,
// and then one for the type. Bytes in an 8-bit target come through exactly on any device.
uniform int fragmillExpression;
uniform bool fragmillIsInspected;

void main() {
    fragmillEvaluate(fragmillExpression);
    int fragmillPart = int(gl_FragCoord.x);
    uint fragmillWord = fragmillPart < 16 ? fragmillColumns[fragmillPart / 4 % 4][fragmillPart % 4] : fragmillType;
    uvec4 fragmillBytes = uvec4(fragmillWord) >> uvec4(0u, 8u, 16u, 24u) & 255u;
    // The checks look for NaN and infinity in the colour.
    gl_FragColor = fragmillIsInspected ? fragmillMagnitude : vec4(fragmillBytes) / 255.0;
}
