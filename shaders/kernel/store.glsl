// What happens to a filter's result. The program defines TARGET_ROUNDED.

// As a framebuffer of the working depth would keep it, so that fusing steps never shows.
vec4 stored(vec4 color) {
    color = clamp(color, 0.0, 1.0);
    return TARGET_ROUNDED != 0 ? floor(color * levels + 0.5) * levelStep : color;
}

// The same for a pass's last step. packPixel() rounds by itself; a framebuffer may break ties its own way.
vec4 written(vec4 color) {
    return TARGET_PACKED != 0 ? clamp(color, 0.0, 1.0) : stored(color);
}

// Instead of either, for a float picture whose colours may lie outside 0..1.
vec4 unclampedResult(vec4 color) {
    return vec4(color.rgb, clamp(color.a, 0.0, 1.0));
}

// A filter that returns a vec3 leaves alpha as it was.
vec4 withAlpha(vec3 color, float alpha) {
    return vec4(color, alpha);
}

vec4 withAlpha(vec4 color, float alpha) {
    return color;
}

uint packPixel(vec4 color) {
    uvec4 bytes = uvec4(ivec4(color * 255.0 + 0.5)) << uvec4(0, 8, 16, 24);
    return bytes.r | bytes.g | bytes.b | bytes.a;
}
