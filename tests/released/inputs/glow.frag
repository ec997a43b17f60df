// Lets bright areas bleed light into their surroundings. Written for Processing.
//
// @param float radius = 6 in 0..64: How far the light spreads, in pixels.
// @param float strength = 1 in 0..10: How much of it is added.

uniform sampler2D texture;
uniform vec2 texOffset;
uniform float radius;
uniform float strength;

varying vec4 vertTexCoord;

void main() {
    const int kTaps = 48;
    const float kGoldenAngle = 2.39996;
    vec3 light = vec3(0);
    for (int tap = 0; tap < kTaps; ++tap) {
        vec2 offset = radius * sqrt((tap + 0.5) / kTaps) * vec2(cos(tap * kGoldenAngle), sin(tap * kGoldenAngle));
        vec3 seen = texture2D(texture, vertTexCoord.st + offset * texOffset).rgb;
        light += seen * seen * seen / kTaps;
    }
    gl_FragColor = texture2D(texture, vertTexCoord.st) + vec4(strength * light, 0);
}
