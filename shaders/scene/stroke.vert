// A stroke's segment, or a point as a segment of no length: a rectangle on the screen that is large
// enough for stroke.frag to cut the line, its joins and its caps out of.

uniform mat4 modelView;
uniform mat4 projection;
uniform vec2 resolution;
uniform float weight;
uniform float overhang;  // how far a join or cap can reach past an end, in half weights

// For each instance. `before` and `after` have a w of 0 where the line ends.
in vec4 before, from, to, after;
in vec4 fromColor, toColor;

flat out vec4 ends;        // in pixels, like the rest
flat out vec4 neighbours;  // the next segment at each end, as seen from there; zero for none
flat out vec4 colorAtFrom, colorAtTo;

float pastNearPlane(vec4 eye) {
    vec4 clip = projection * eye;
    return clip.z + clip.w;
}

// The part of the way from `eye` to `other` that the camera can see starts here.
vec4 clipped(vec4 eye, vec4 other) {
    float own = pastNearPlane(eye);
    return own >= 0.0 ? eye : mix(eye, other, own / (own - pastNearPlane(other)));
}

vec2 onScreen(vec4 eye) {
    vec4 clip = projection * eye;
    return (clip.xy / clip.w + 1.0) * 0.5 * resolution;
}

// Nearer by the stroke's own width, so that the faces which it outlines do not cut into it.
float raisedDepth(vec4 eye) {
    eye.z += (weight + 2.0) * 2.0 * (projection * eye).w / (projection[1][1] * resolution.y);
    vec4 clip = projection * eye;
    return clip.z + clip.w > 0.0 ? clip.z / clip.w : -1.0;
}

vec2 neighbourAt(vec4 end, vec4 next) {
    if (next.w == 0.0 || pastNearPlane(end) < 0.0) return vec2(0.0);
    return onScreen(clipped(modelView * next, end)) - onScreen(end);
}

void main() {
    vec4 eyeFrom = modelView * from, eyeTo = modelView * to;
    vec4 seenFrom = clipped(eyeFrom, eyeTo), seenTo = clipped(eyeTo, eyeFrom);
    ends = vec4(onScreen(seenFrom), onScreen(seenTo));
    neighbours = vec4(neighbourAt(eyeFrom, before), neighbourAt(eyeTo, after));
    colorAtFrom = fromColor;
    colorAtTo = toColor;

    bool atTo = gl_VertexID == 1 || gl_VertexID == 2 || gl_VertexID == 4;
    bool onLeft = gl_VertexID == 2 || gl_VertexID >= 4;
    float span = distance(ends.xy, ends.zw);
    vec2 along = span > 1e-3 ? (ends.zw - ends.xy) / span : vec2(1.0, 0.0);
    float reach = 0.5 * weight * overhang + 2.0;
    vec2 corner = (atTo ? ends.zw + along * reach : ends.xy - along * reach) +
                  vec2(-along.y, along.x) * (0.5 * weight + 2.0) * (onLeft ? 1.0 : -1.0);

    // The depth carries on past the ends at the same slope, unless the line is seen nearly end-on.
    float depthFrom = raisedDepth(seenFrom), depthTo = raisedDepth(seenTo);
    float beyond = span > reach ? reach / span : 0.0;
    float depth = mix(depthFrom, depthTo, atTo ? 1.0 + beyond : -beyond);
    bool isBehind = max(pastNearPlane(eyeFrom), pastNearPlane(eyeTo)) < 0.0;
    gl_Position = isBehind ? vec4(0.0, 0.0, 2.0, 1.0) : vec4(corner / resolution * 2.0 - 1.0, max(depth, -1.0), 1.0);
}
