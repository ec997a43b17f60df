// Cuts a segment out of its rectangle by each pixel's distance from it. Two segments share a join along
// its bisector, so that a translucent line is not blended twice there. The program defines TEXTURED as 0 or 1.

uniform float weight;
uniform float feather;
uniform int cap;   // scene::Cap
uniform int join;  // scene::Join
uniform vec2 coverageKept;  // the least and most; the solid core and the soft rim are drawn apart
uniform sampler2D sprite;   // premultiplied

flat in vec4 ends, neighbours;
flat in vec4 colorAtFrom, colorAtTo;

out vec4 target;

const int kRound = 0, kProjectingCap = 1, kMiterJoin = 1;
const float kOutside = 1e9;

// How far from the middle of the stroke a pixel counts as being, as far as one end can tell.
float distanceAtEnd(vec2 fromEnd, vec2 outward, vec2 neighbour, bool takesTies, float radius) {
    float along = dot(fromEnd, outward);
    float across = abs(outward.x * fromEnd.y - outward.y * fromEnd.x);
    float neighbourSpan = length(neighbour);
    if (neighbourSpan < 1e-3) {
        if (cap == kRound) return along > 0.0 ? length(fromEnd) : across;
        return max(across, cap == kProjectingCap ? along : along + radius);
    }

    vec2 onward = neighbour / neighbourSpan;
    float side = dot(fromEnd, outward + onward);
    bool neighbourReaches = along > 0.0 || dot(fromEnd, onward) <= neighbourSpan;
    if (neighbourReaches && (takesTies ? side > 0.0 : side >= 0.0)) return kOutside;
    if (along <= 0.0) return across;
    if (join == kRound) return length(fromEnd);

    float cosHalfTurn = 0.5 * length(outward + onward);
    if (join == kMiterJoin && cosHalfTurn * MITER_LIMIT >= 1.0) return across;
    return max(across, dot(fromEnd, normalize(outward - onward)) + radius * (1.0 - cosHalfTurn));
}

void main() {
    vec2 fromStart = gl_FragCoord.xy - ends.xy;
    float span = distance(ends.xy, ends.zw);
    vec2 along = span > 1e-3 ? (ends.zw - ends.xy) / span : vec2(1.0, 0.0);
    vec4 texel = TEXTURED != 0 ? texture(sprite, 0.5 + fromStart / weight) : vec4(1.0);

    // A line thinner than a pixel is drawn fainter instead.
    float radius = 0.5 * max(weight, 1.0);
    float away = max(distanceAtEnd(fromStart, -along, neighbours.xy, true, radius),
                     distanceAtEnd(gl_FragCoord.xy - ends.zw, along, neighbours.zw, false, radius));
    float coverage = clamp((radius + 0.5 - away) / max(feather, 1.0), 0.0, 1.0) * min(weight, 1.0);

    vec4 color = mix(colorAtFrom, colorAtTo, clamp(dot(fromStart, along) / max(span, 1e-3), 0.0, 1.0));
    target = vec4(color.rgb, 1.0) * color.a * coverage * texel;
    if (target.a < coverageKept.x || target.a > coverageKept.y) discard;
}
