// Wraps a user's fragment shader. The program defines AUTHORS_MAIN and AUTHORS_COLOR.

uniform int fragmillFinish;  // glsl::Finish
out vec4 fragmillTarget;

void main() {
    AUTHORS_MAIN();
    vec4 fragmillColor = AUTHORS_COLOR;
    if (fragmillFinish == 1) {
        fragmillColor.rgb = fragmillColor.a >= 1.0 ? fragmillColor.rgb
                            : fragmillColor.a > 0.0 ? fragmillColor.rgb / fragmillColor.a
                                                    : vec3(0.0);
    }
    if (fragmillFinish == 2) fragmillColor.a = 1.0;
    fragmillTarget = fragmillColor;
}
