// The built-in materials. The program defines one of COLOR, NORMAL, GOURAUD, PHONG and TOON.

uniform mat4 view;
uniform mat4 projection;

in vec4 position;
in vec3 normal;
in vec4 color;
in vec2 texCoord;

// For each instance: the model matrix's rows, and the fill.
in vec4 modelX, modelY, modelZ;
in vec4 fill;

out vec4 surfaceColor;
out vec2 surfaceCoord;
out vec3 eyePosition, eyeNormal;
#ifdef GOURAUD
out vec3 frontReflected, frontAdded, backReflected, backAdded;
#endif

void main() {
    vec4 eye = view * vec4(dot(modelX, position), dot(modelY, position), dot(modelZ, position), 1.0);
    gl_Position = projection * eye;
    surfaceColor = color * fill;
    surfaceCoord = texCoord;

    // The cofactors are the inverse transpose times the determinant, and exist even for a flattened shape.
    mat3 cofactors = mat3(cross(modelY.xyz, modelZ.xyz), cross(modelZ.xyz, modelX.xyz), cross(modelX.xyz, modelY.xyz));
    // Their sign does not matter, because both sides are lit.
    eyeNormal = normalize(mat3(view) * (normal * cofactors));
    eyePosition = eye.xyz;

#ifdef GOURAUD
    Shading front = shadingOf(surfaceColor.rgb, lightAt(eyePosition, eyeNormal));
    Shading back = shadingOf(surfaceColor.rgb, lightAt(eyePosition, -eyeNormal));
    frontReflected = front.reflected;
    frontAdded = front.added;
    backReflected = back.reflected;
    backAdded = back.added;
#endif
}
