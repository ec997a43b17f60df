// The vertex shader for a user's fragment shader that has none, on a surface, a line or a point.

uniform mat4 modelView;
uniform mat4 projection;
uniform mat3 normalMatrix;
uniform vec2 resolution;
uniform bool lightsVertices;  // as Processing's own light shaders do

in vec4 position;
in vec3 normal;
in vec4 color;
in vec2 texCoord;
in vec4 lineDirection;  // to the other end, and how many pixels to move sideways
in vec2 pointOffset;    // in pixels

vec2 onScreen(vec4 clip) {
    return clip.xy / clip.w * resolution;
}

void main() {
    vec4 eye = modelView * position;
    gl_Position = projection * eye;

    vec2 shift = pointOffset;
    if (lineDirection.w != 0.0) {
        vec4 other = projection * modelView * (position + vec4(lineDirection.xyz, 0.0));
        vec2 along = normalize(onScreen(other) - onScreen(gl_Position));
        shift = vec2(-along.y, along.x) * lineDirection.w;
    }
    gl_Position.xy += 2.0 * shift / resolution * gl_Position.w;

    vec3 eyeNormal = normalize(normalMatrix * normal);
    Shading shading = shadingOf(color.rgb, lightAt(eye.xyz, eyeNormal));
    vec3 shown = lightsVertices ? shading.reflected + shading.added : color.rgb;
    forwardVaryings(position, eyeNormal, vec4(shown, color.a), texCoord);
}
