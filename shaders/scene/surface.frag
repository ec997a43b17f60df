// The built-in materials; both sides of a surface are lit. The program defines TEXTURED as 0 or 1.

uniform sampler2D surfaceTexture;  // premultiplied, like the result

// From the darkest band up: the light at which it starts in w, and its tone.
uniform vec4 bands[MAX_BANDS];
uniform int bandCount;

in vec4 surfaceColor;
in vec2 surfaceCoord;
in vec3 eyePosition, eyeNormal;
#ifdef GOURAUD
in vec3 frontReflected, frontAdded, backReflected, backAdded;
#endif

out vec4 target;

Light banded(Light light) {
    float intensity = max(light.diffuse.r, max(light.diffuse.g, light.diffuse.b));
    vec3 tone = vec3(0.0);
    for (int i = 0; i < bandCount; ++i) tone = intensity >= bands[i].w ? bands[i].rgb : tone;
    return Light(light.ambient, tone, step(0.5, light.specular));
}

Shading shade() {
    // By the triangle's own plane, not gl_FrontFacing, which mirroring turns round and softpipe gets wrong.
    bool isFront = dot(eyeNormal, cross(dFdx(eyePosition), dFdy(eyePosition))) >= 0.0;
#if defined COLOR
    return Shading(surfaceColor.rgb, emissive);
#elif defined GOURAUD
    if (isFront) return Shading(frontReflected, frontAdded);
    return Shading(backReflected, backAdded);
#else
    vec3 normal = normalize(isFront ? eyeNormal : -eyeNormal);
#if defined NORMAL
    return Shading(0.5 + 0.5 * normal, vec3(0.0));
#elif defined TOON
    return shadingOf(surfaceColor.rgb, banded(lightAt(eyePosition, normal)));
#else
    return shadingOf(surfaceColor.rgb, lightAt(eyePosition, normal));
#endif
#endif
}

void main() {
    vec4 texel = TEXTURED != 0 ? texture(surfaceTexture, surfaceCoord) : vec4(1.0);
    Shading shading = shade();
    target = vec4(min(shading.reflected * texel.rgb + shading.added * texel.a, texel.a), texel.a) * surfaceColor.a;
}
