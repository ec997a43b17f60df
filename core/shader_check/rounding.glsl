// The functions that round a shader's mediump and lowp values to the least precision that GLSL ES allows. They stand
// before the author's code. With LOCATES, only the first few roundings are done, and the last of those is reported.

#extension GL_EXT_shader_implicit_conversions : enable
#extension GL_EXT_shader_non_constant_global_initializers : enable
precision highp float;
precision highp int;
precision highp sampler3D;

uniform int fragmillFinish;  // glsl::Finish

bool fragmillIsDiscarded;

void fragmillStop() { fragmillIsDiscarded = true; }

#if LOCATES
uniform int fragmillRoundingsWanted;
int fragmillRoundings;
int fragmillLastSite;
vec4 fragmillLastValue;  // before it was rounded

bool fragmillRounds(const int site, const vec4 value) {
    fragmillRoundings += int(!fragmillIsDiscarded);
    bool isLast = fragmillRoundings == fragmillRoundingsWanted && !fragmillIsDiscarded;
    fragmillLastSite = isLast ? site : fragmillLastSite;
    fragmillLastValue = isLast ? value : fragmillLastValue;
    return fragmillRoundings <= fragmillRoundingsWanted;
}
#else
bool fragmillRounds(const int site, const vec4 value) { return true; }
#endif

// To the nearest half-precision float, ties to even. GLSL ES does not promise subnormal numbers, so they become zero.
vec4 fragmillMediump(const int site, const vec4 x) {
    const uint infinity = 0x7F800000u, largest = 0x477FE000u, smallest = 0x38800000u, droppedBits = 0x1FFFu;
    uvec4 size = floatBitsToUint(abs(x));
    uvec4 rounded = (size + (droppedBits >> 1) + (size >> 13 & 1u)) & ~droppedBits;
    rounded = mix(rounded, max(size, infinity), greaterThan(rounded, uvec4(largest)));
    rounded = mix(rounded, uvec4(0), lessThan(rounded, uvec4(smallest)));
    return mix(x, uintBitsToFloat(rounded | (floatBitsToUint(x) & 0x80000000u)), bvec4(fragmillRounds(site, x)));
}

vec4 fragmillLowp(const int site, const vec4 x) {
    return mix(x, round(clamp(x, -2.0, 2.0) * 256.0) / 256.0, bvec4(fragmillRounds(site, x)));
}

ivec4 fragmillMediumpInt(const int site, const ivec4 x) {
    return mix(x, x << 16 >> 16, bvec4(fragmillRounds(site, vec4(x))));
}

uvec4 fragmillMediumpUint(const int site, const uvec4 x) {
    return mix(x, x & 0xFFFFu, bvec4(fragmillRounds(site, vec4(x))));
}

// As finish.glsl does it.
vec4 fragmillFinished(vec4 color) {
    const int unpremultiplies = 1, makesOpaque = 2;
    if (fragmillFinish == unpremultiplies && color.a < 1.0) color.rgb = color.a > 0.0 ? color.rgb / color.a : vec3(0.0);
    if (fragmillFinish == makesOpaque) color.a = 1.0;
    return color;
}

#if LOCATES
uniform bool fragmillShowsValue;
out uvec4 fragmillTarget;

void fragmillGive(const vec4 color) {
    // This is how a framebuffer stores a colour, and a NaN as zero.
    uvec4 bytes = uvec4(mix(vec4(0.0), min(color, 1.0), greaterThan(color, vec4(0.0))) * 255.0 + 0.5);
    uint whole = fragmillIsDiscarded ? 0u : bytes.r | bytes.g << 8 | bytes.b << 16 | bytes.a << 24;
    fragmillTarget = fragmillShowsValue ? floatBitsToUint(fragmillLastValue) : uvec4(whole, fragmillLastSite, fragmillRoundings, 0);
}
#else
out vec4 fragmillTarget;

void fragmillGive(const vec4 color) { fragmillTarget = color; }
#endif

// The author's code starts with a fragment shader's own default.
precision mediump int;
