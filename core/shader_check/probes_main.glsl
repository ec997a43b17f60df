// The main() of an instrumented shader, which gives what probes.glsl noted in place of a colour. It follows the author's
// code, and so calls no built-in function. The program defines IS_VERTEX, AUTHORS_MAIN and AUTHORS_COLOR.

#if IS_VERTEX
uniform vec2 fragmillSheet;
flat out uvec4 fragmillFindings;
#else
out uvec4 fragmillFindings;
#endif

// This is the module's last function, which the instrumenter fills once it has seen all the others.
void fragmillAtEnd() {}

void main() {
    AUTHORS_MAIN();
#if IS_VERTEX
    fragmillShow(gl_Position);
    // Each vertex becomes a point on a sheet, in the order of their numbers.
    vec2 fragmillPlace = vec2(gl_VertexID % int(fragmillSheet.x), gl_VertexID / int(fragmillSheet.x));
    gl_Position = vec4(2.0 * (fragmillPlace + 0.5) / fragmillSheet - 1.0, 0.0, 1.0);
    gl_PointSize = 1.0;
#else
    vec4 fragmillColor = AUTHORS_COLOR;
    const int fragmillMakesOpaque = 2;  // glsl::Finish
    if (fragmillFinish == fragmillMakesOpaque) fragmillColor.a = 1.0;
    fragmillShow(fragmillColor);
#endif
    fragmillAtEnd();
    fragmillStop();
    fragmillFindings = fragmillReport;
}
