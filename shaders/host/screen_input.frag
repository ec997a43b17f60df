// Makes an opaque picture of the input's colours over black, or of its alpha.

uniform sampler2D picture;
uniform bool wantsAlpha;

out vec4 target;

void main() {
    vec4 color = texelFetch(picture, ivec2(gl_FragCoord.xy), 0);
    target = vec4((wantsAlpha ? vec3(1.0) : color.rgb) * color.a, 1.0);
}
