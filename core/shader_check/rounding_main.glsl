// The main() of a shader that is compiled with rounding.glsl. The program defines AUTHORS_MAIN and AUTHORS_COLOR.

void fragmillAtEnd() {}

void main() {
    AUTHORS_MAIN();
    fragmillGive(fragmillFinished(AUTHORS_COLOR));
#if !LOCATES
    if (fragmillIsDiscarded) discard;
#endif
}
