// Shadertoy's cube map pass, for one face as GL lays it out.

uniform int fragmillFace;

void main() {
    vec2 at = 2.0 * gl_FragCoord.xy / iResolution.xy - 1.0;
    float side = fragmillFace % 2 == 0 ? 1.0 : -1.0;
    vec3 direction = fragmillFace < 2   ? vec3(side, -at.y, -side * at.x)
                     : fragmillFace < 4 ? vec3(at.x, side, side * at.y)
                                        : vec3(side * at.x, -at.y, side);
    vec4 fragmillColor = vec4(0.0, 0.0, 0.0, 1.0);
    mainCubemap(fragmillColor, gl_FragCoord.xy, vec3(0.0), normalize(direction));
    gl_FragColor = fragmillColor;
}
