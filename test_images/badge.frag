// A disc that fades out, on a transparent green that must never bleed into it.

uniform vec2 resolution;

void main() {
    vec2 p = gl_FragCoord.xy / resolution;
    float alpha = 1.0 - smoothstep(0.25, 0.4, distance(p, vec2(0.45, 0.55)));
    vec3 color = p.x > p.y ? vec3(0.9, 0.2, 0.1) : vec3(0.1, 0.3, 0.9);
    gl_FragColor = alpha > 0.002 ? vec4(color, alpha) : vec4(0.0, 1.0, 0.0, 0.0);
}
