// The scene's lights, in eye space. An ambient light has only lightAmbient, and the others have none.

uniform int lightCount;
uniform vec4 lightPosition[MAX_LIGHTS];  // w is 0 for a directional light
uniform vec3 lightNormal[MAX_LIGHTS];    // the way the light travels
uniform vec3 lightAmbient[MAX_LIGHTS];
uniform vec3 lightDiffuse[MAX_LIGHTS];
uniform vec3 lightSpecular[MAX_LIGHTS];
uniform vec3 lightFalloff[MAX_LIGHTS];  // constant, linear, quadratic
uniform vec2 lightSpot[MAX_LIGHTS];     // the cosine of the cone's half angle, and the concentration

uniform bool isOrthographic;
uniform bool hasAmbient;  // otherwise ambient light shows the surface's own colour
uniform vec3 ambient;
uniform vec3 specular;
uniform vec3 emissive;
uniform float shininess;

struct Light {
    vec3 ambient, diffuse, specular;
};

// pow() is undefined for a base of zero with an exponent of zero.
float power(float base, float exponent) {
    return pow(max(base, 1e-9), exponent);
}

Light lightAt(vec3 position, vec3 normal) {
    vec3 toEye = isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(-position);
    Light sum = Light(vec3(0.0), vec3(0.0), vec3(0.0));
    for (int i = 0; i < lightCount; ++i) {
        vec3 offset = lightPosition[i].w == 0.0 ? -lightNormal[i] : lightPosition[i].xyz - position;
        float range = max(length(offset), 1e-9);
        vec3 toLight = offset / range;
        float onAxis = dot(-toLight, lightNormal[i]);
        float strength = onAxis < lightSpot[i].x ? 0.0 : power(onAxis, lightSpot[i].y);
        strength /= dot(lightFalloff[i], vec3(1.0, range, range * range));

        float facing = dot(normal, toLight);
        float highlight = facing > 0.0 ? power(dot(reflect(-toLight, normal), toEye), shininess) : 0.0;
        sum.ambient += lightAmbient[i];
        sum.diffuse += lightDiffuse[i] * strength * max(facing, 0.0);
        sum.specular += lightSpecular[i] * strength * highlight;
    }
    return sum;
}

// What multiplies a texture, and what is added to it.
struct Shading {
    vec3 reflected, added;
};

Shading shadingOf(vec3 surface, Light light) {
    return Shading(light.ambient * (hasAmbient ? ambient : surface) + light.diffuse * surface,
                   light.specular * specular + emissive);
}
