// What a gl-transitions host gives to a transition. Each picture covers the canvas, and keeps its shape.

uniform sampler2D from, to;

vec4 fragmillCovering(sampler2D picture, vec2 at) {
    vec2 size = vec2(textureSize(picture, 0));
    float wider = size.x / size.y / ratio;
    return texture2D(picture, 0.5 + (at - 0.5) * min(vec2(1.0 / wider, wider), 1.0));
}

vec4 getFromColor(vec2 at) {
    return fragmillCovering(from, at);
}

vec4 getToColor(vec2 at) {
    return fragmillCovering(to, at);
}
