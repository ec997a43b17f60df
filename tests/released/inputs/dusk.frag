// Mountains over a lake at dusk, written for Shadertoy. The water moves with time.

// Integer arithmetic, so that every driver draws the same hills.
float chance(int x) {
    uint bits = uint(x) * 0x9E3779B1u;
    bits = (bits ^ bits >> 15) * 0x85EBCA77u;
    return float((bits ^ bits >> 13) >> 8) / 16777216.0;
}

float ridge(float x) {
    float height = 0.0, weight = 0.5;
    for (int octave = 0; octave < 6; ++octave, x = x * 2.1 + 7.0, weight *= 0.48) {
        int cell = int(floor(x));
        height += weight * mix(chance(cell), chance(cell + 1), smoothstep(-0.2, 1.2, fract(x)));
    }
    return height;
}

vec3 landscape(vec2 p, float pixel) {
    vec3 color = mix(vec3(1.0, 0.72, 0.42), vec3(0.2, 0.3, 0.62), smoothstep(0.05, 0.75, p.y));
    float fromSun = distance(p, vec2(0.32, 0.36));
    color += vec3(1.0, 0.6, 0.3) * 0.5 * exp(-7.0 * fromSun);
    color = mix(color, vec3(1.0, 0.97, 0.85), 1.0 - smoothstep(0.07 - pixel, 0.07 + pixel, fromSun));
    for (int range = 0; range < 4; ++range) {
        float near = float(range) / 3.0;
        float top = (0.46 - 0.3 * near) * ridge(p.x * (2.2 + near) + 31.0 * near + 12.0);
        vec3 rock = mix(vec3(0.72, 0.45, 0.5), vec3(0.07, 0.1, 0.2), sqrt(near));
        rock += vec3(0.3, 0.18, 0.1) * (top - p.y);
        color = mix(color, rock, 1.0 - smoothstep(top - pixel, top + pixel, p.y));
    }
    return color;
}

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    float pixel = 1.0 / iResolution.y;
    vec2 p = (fragCoord - vec2(0.5, 0.33) * iResolution.xy) * pixel;
    float depth = max(-p.y, 0.0);
    p.x += 0.05 * depth * sin(26.0 * sqrt(depth) + 140.0 * depth + 2.0 * iTime);
    vec3 color = landscape(vec2(p.x, abs(p.y) * (1.0 + 1.2 * depth)), pixel);
    fragColor = vec4(depth > 0.0 ? color * vec3(0.7, 0.78, 0.88) : color, 1.0);
}
