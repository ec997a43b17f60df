// A test chart: colour sweeps, grey steps, a zone plate and fine lines. No two sides are alike.

uniform vec2 resolution;

vec3 hue(float turn) {
    return clamp(abs(fract(turn + vec3(0.0, 2.0, 1.0) / 3.0) * 6.0 - 3.0) - 1.0, 0.0, 1.0);
}

void main() {
    vec2 p = gl_FragCoord.xy / resolution;
    vec2 square = gl_FragCoord.xy / resolution.y;
    vec3 color = mix(vec3(0.85), hue(p.x), p.y);
    if (p.y < 0.18) color = vec3(floor(p.x * 8.0) / 7.0);

    float fromPlate = distance(square, vec2(0.4, 0.6));
    if (fromPlate < 0.3) color = vec3(0.5 + 0.5 * cos(900.0 * fromPlate * fromPlate));

    vec2 wedge = square - vec2(0.9, 0.28);
    if (wedge.x > 0.0 && wedge.y > 0.0 && wedge.x + wedge.y < 0.5) color = vec3(0.1, 0.15, 0.4);
    if (p.x > 0.85 && p.y > 0.7 && mod(gl_FragCoord.x, 4.0) < 1.0) color = vec3(1.0);
    gl_FragColor = vec4(color, 1.0);
}
