// Wraps a user's fragment shader. The program defines AUTHORS_MAIN and AUTHORS_COLOR.

// The values of glsl::Finish.
#define FRAGMILL_UNPREMULTIPLY 1
#define FRAGMILL_MAKE_OPAQUE 2

uniform int fragmillFinish;
out vec4 fragmillTarget;

void main() {
    AUTHORS_MAIN();
    vec4 fragmillColor = AUTHORS_COLOR;
    if (fragmillFinish == FRAGMILL_UNPREMULTIPLY) {
        fragmillColor.rgb = fragmillColor.a >= 1.0 ? fragmillColor.rgb
                            : fragmillColor.a > 0.0 ? fragmillColor.rgb / fragmillColor.a
                                                    : vec3(0.0);
    }
    if (fragmillFinish == FRAGMILL_MAKE_OPAQUE) fragmillColor.a = 1.0;
    fragmillTarget = fragmillColor;
}
