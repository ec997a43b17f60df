// What mpv gives to a hook, beside the textures that the hook binds.

in vec2 fragmillTexCoord;
uniform vec4 fragmillTargetSize;  // width, height, and their inverses

vec4 linearize(vec4 color) {
    vec3 stored = max(color.rgb, 0.0);
    return vec4(mix(stored / 12.92, pow((stored + 0.055) / 1.055, vec3(2.4)), step(0.04045, stored)), color.a);
}

vec4 delinearize(vec4 color) {
    vec3 light = max(color.rgb, 0.0);
    return vec4(mix(light * 12.92, 1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, light)), color.a);
}
