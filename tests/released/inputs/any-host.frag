// Shows a dialect's origin, filter, wrap and alpha.
// @param float amount = 0.3 in 0..1: How much of the second picture shows.
uniform float amount;
uniform sampler2D picture, second;
varying vec2 uv;

void main() {
    gl_FragColor = mix(texture2D(picture, uv * 1.3 - 0.1), texture2D(second, uv), amount * GAIN);
    gl_FragColor.r *= uv.y;
}
