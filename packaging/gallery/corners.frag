// Rounds a tile's corners.
uniform sampler2D picture;
uniform vec2 resolution;

void main() {
    const float radius = 14.0;
    vec2 pastCorner = abs(gl_FragCoord.xy - 0.5 * resolution) - (0.5 * resolution - radius);
    float coverage = clamp(radius + 0.5 - length(max(pastCorner, 0.0)), 0.0, 1.0);
    gl_FragColor = vec4(texture2D(picture, gl_FragCoord.xy / resolution).rgb, coverage);
}
