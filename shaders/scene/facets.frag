// For a model with a vertex shader alone. It can count on no varying, so it shades each face by how its depth slopes.

void main() {
    float depth = 1.0 / gl_FragCoord.w;
    vec3 normal = normalize(vec3(dFdx(depth), dFdy(depth), 0.0015 * depth));
    gl_FragColor = vec4(vec3(0.84, 0.8, 0.75) * (0.3 + 0.7 * max(dot(normal, vec3(-0.36, 0.48, 0.8)), 0.0)), 1.0);
}
