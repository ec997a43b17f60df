// Scales along one axis with three lobes of Lanczos, for the size that mpv's hooks have left undone.

uniform int fragmillAxis;
uniform vec2 fragmillShift;  // of the picture in its texture, as a share of each side

const float kLobes = 3.0;

float lanczos(float distance) {
    float angle = radians(180.0) * max(abs(distance), 1e-4);
    return abs(distance) < kLobes ? sin(angle) * sin(angle / kLobes) / (angle * angle) : 0.0;
}

vec4 hook() {
    int texels = textureSize(fragmillSource0, 0)[fragmillAxis];
    float spacing = float(texels) / fragmillTargetSize[fragmillAxis];
    float widening = max(spacing, 1.0);
    float centre = gl_FragCoord[fragmillAxis] * spacing + clamp(fragmillShift[fragmillAxis], -1.0, 1.0) * float(texels) - 0.5;
    ivec2 texel = ivec2(gl_FragCoord.xy);
    vec4 sum = vec4(0.0);
    float weights = 0.0;
    for (int i = int(ceil(centre - kLobes * widening)); float(i) < centre + kLobes * widening; ++i) {
        float weight = lanczos((float(i) - centre) / widening);
        texel[fragmillAxis] = clamp(i, 0, texels - 1);
        sum += weight * texelFetch(fragmillSource0, texel, 0);
        weights += weight;
    }
    return sum / weights;
}
