// Shows what an emulator's or a player's shader drew, stretched over the output.

uniform sampler2D colors;
uniform vec2 size;
uniform vec2 share;  // of the texture that the picture fills
uniform bool isBottomUp;

out vec4 target;

#ifdef HAS_ALPHA
uniform sampler2D alpha;  // what the shader made of the input's alpha
uniform sampler2D original;

// The shader may reshape an outline, but its scanlines must not make a solid area translucent.
float heldToOriginal(float value, vec2 place) {
    vec2 texel = 1.0 / vec2(textureSize(original, 0));
    float least = 1.0;
    float most = 0.0;
    for (int y = -1; y <= 1; ++y) {
        for (int x = -1; x <= 1; ++x) {
            float near = texture(original, place + vec2(x, y) * texel).a;
            least = min(least, near);
            most = max(most, near);
        }
    }
    return clamp(value, least, most);
}
#endif

void main() {
    vec2 place = gl_FragCoord.xy / size;
    vec2 source = share * vec2(place.x, isBottomUp ? 1.0 - place.y : place.y);
    target = vec4(texture(colors, source).rgb, 1.0);
#ifdef HAS_ALPHA
    target.a = heldToOriginal(texture(alpha, source).g, place);
    target.rgb = target.a > 0.0 ? target.rgb / target.a : vec3(0.0);
#endif
    target = clamp(target, 0.0, 1.0);
}
