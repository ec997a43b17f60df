// The built-in materials. The host defines one of COLOR, NORMAL, GOURAUD, PHONG and TOON.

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
flat out float handedness;  // negative if the model matrix mirrors, which turns triangles round
#ifdef GOURAUD
out vec3 frontReflected, frontAdded, backReflected, backAdded;
#else
out vec3 eyePosition, eyeNormal;
#endif

void main() {
    vec4 eye = view * vec4(dot(modelX, position), dot(modelY, position), dot(modelZ, position), 1.0);
    gl_Position = projection * eye;
    surfaceColor = color * fill;
    surfaceCoord = texCoord;

    // The cofactors are the inverse transpose times the determinant, and exist even for a flattened shape.
    mat3 cofactors = mat3(cross(modelY.xyz, modelZ.xyz), cross(modelZ.xyz, modelX.xyz), cross(modelX.xyz, modelY.xyz));
    handedness = dot(modelX.xyz, cofactors[0]) < 0.0 ? -1.0 : 1.0;
    vec3 turned = normalize(mat3(view) * (normal * cofactors) * handedness);

#ifdef GOURAUD
    Shading front = shadingOf(surfaceColor.rgb, lightAt(eye.xyz, turned));
    Shading back = shadingOf(surfaceColor.rgb, lightAt(eye.xyz, -turned));
    frontReflected = front.reflected;
    frontAdded = front.added;
    backReflected = back.reflected;
    backAdded = back.added;
#else
    eyePosition = eye.xyz;
    eyeNormal = turned;
#endif
}
