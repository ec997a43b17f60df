// The functions that an instrumented shader calls. They stand before the author's code, whose names might hide the
// built-in functions. They have no loops, since those would use up llvmpipe's loop budget.
//
// Sites are numbered from 1. Operands come as vec4s, shorter ones repeating their last component.

uniform int fragmillPage;     // for coverage, the 128 sites to report
uniform int fragmillWatched;  // the site whose first value to report in place of the flags
uniform int fragmillFinish;   // glsl::Finish

uvec4 fragmillFlags;  // a bit for each site; sites that are 128 apart share one
vec2 fragmillWatchedValue;  // whether there is a value, and the value
uvec4 fragmillReport;
bool fragmillIsOver;

void fragmillFlag(const int site, const bool isSet) {
    uvec4 bit = uvec4(equal(ivec4(site >> 5 & 3), ivec4(0, 1, 2, 3))) << (site & 31);
    fragmillFlags |= bit & (isSet ? ~0u : 0u);
}

void fragmillReached(const int site) { fragmillFlag(site, fragmillPage == site >> 7); }

// Each check leaves here the components of the result that are undefined, and the operand to show.
bvec4 fragmillIsWrong;
vec4 fragmillOperandShown;

void fragmillFind(const bvec4 isWrong, const vec4 shown) {
    fragmillIsWrong = isWrong;
    fragmillOperandShown = shown;
}

const vec4 fragmillNought = vec4(0.0);
const uint fragmillInfinityBits = 0x7F800000u;

// By its bits, since a compiler may assume that no float is NaN or infinite.
uvec4 fragmillSizeBits(const vec4 x) { return floatBitsToUint(x) & 0x7FFFFFFFu; }

void fragmillAlways() { fragmillFind(bvec4(true), fragmillNought); }
void fragmillNegative(const vec4 x) { fragmillFind(lessThan(x, fragmillNought), x); }
void fragmillNotPositive(const vec4 x) { fragmillFind(lessThanEqual(x, fragmillNought), x); }
void fragmillZero(const vec4 x) { fragmillFind(equal(x, fragmillNought), x); }
void fragmillAllZero(const vec4 x) { fragmillFind(bvec4(x == fragmillNought), x); }
void fragmillBelowOne(const vec4 x) { fragmillFind(lessThan(x, vec4(1.0)), x); }
void fragmillBeyondOne(const vec4 x) { fragmillFind(greaterThan(abs(x), vec4(1.0)), x); }
void fragmillNotWithinOne(const vec4 x) { fragmillFind(greaterThanEqual(abs(x), vec4(1.0)), x); }
void fragmillAbove(const vec4 x, const vec4 y) { fragmillFind(greaterThan(x, y), x); }
void fragmillEqual(const vec4 x, const vec4 y) { fragmillFind(equal(x, y), x); }
void fragmillEitherNegative(const vec4 x, const vec4 y) { fragmillNegative(min(x, y)); }
void fragmillBothZero(const vec4 x, const vec4 y) { fragmillZero(abs(x) + abs(y)); }

void fragmillZeroToNoPower(const vec4 x, const vec4 y) {
    fragmillFind(bvec4(uvec4(equal(x, fragmillNought)) & uvec4(lessThanEqual(y, fragmillNought))), y);
}

void fragmillOutside(const vec4 index, const vec4 size) {
    fragmillFind(notEqual(index, clamp(index, fragmillNought, size - 1.0)), index);
}

void fragmillBadShift(const vec4 bits) { fragmillOutside(bits, vec4(32.0)); }

void fragmillEitherNan(const vec4 x, const vec4 y) {
    fragmillFind(greaterThan(max(fragmillSizeBits(x), fragmillSizeBits(y)), uvec4(fragmillInfinityBits)), x);
}

void fragmillNan(const vec4 x) { fragmillEitherNan(x, x); }

// The top bit of a shadow marks what was never written.
void fragmillUnwritten(const uvec4 shadow) { fragmillFind(bvec4(shadow >> 31), fragmillNought); }
void fragmillWhollyUnwritten(const uvec4 shadow) { fragmillFind(bvec4(all(bvec4(shadow >> 31))), fragmillNought); }

// The functions of marked_source.h put these two into the author's code.
float fragmillNoValue;
#define FRAGMILL_IDENTITY(T) T fragmillUnfolded(const T x) { return x; }
FRAGMILL_IDENTITY(float) FRAGMILL_IDENTITY(vec2) FRAGMILL_IDENTITY(vec3) FRAGMILL_IDENTITY(vec4)
FRAGMILL_IDENTITY(int) FRAGMILL_IDENTITY(ivec2) FRAGMILL_IDENTITY(ivec3) FRAGMILL_IDENTITY(ivec4)
FRAGMILL_IDENTITY(uint) FRAGMILL_IDENTITY(uvec2) FRAGMILL_IDENTITY(uvec3) FRAGMILL_IDENTITY(uvec4)

// What follows a check: its site is flagged at once, or when a value with its bit in the shadow is used.

void fragmillNote(const int site) { fragmillFlag(site, any(fragmillIsWrong)); }
uvec4 fragmillTaint(const int site) { return uvec4(fragmillIsWrong) << site; }
void fragmillUse(const uint shadow) { fragmillFlags.x |= shadow; }

// One wrong operand makes the whole result undefined.
void fragmillSpread() { fragmillIsWrong = bvec4(any(fragmillIsWrong)); }

void fragmillWatch(const int site) {
    vec4 x = fragmillOperandShown;
    float value = fragmillIsWrong.x ? x.x : fragmillIsWrong.y ? x.y : fragmillIsWrong.z ? x.z : x.w;
    bool isFirst = any(fragmillIsWrong) && site == fragmillWatched && fragmillWatchedValue.x == 0.0;
    fragmillWatchedValue = isFirst ? vec2(1.0, value) : fragmillWatchedValue;
}

// Each pixel counts its arrivals at a derivative. At the end, where the whole quad runs again, the counts are compared.

float fragmillArrive(const float arrivals, const float weight) { return fragmillIsOver ? arrivals : arrivals + weight; }

#if !IS_VERTEX
void fragmillPartOfQuad(const float arrivals) {
    bool differs = fwidth(arrivals) != 0.0;
    fragmillFind(bvec4(differs && arrivals > 0.0), fragmillNought);
}
#endif

void fragmillWithdrawUnlessWrong(const int site) {
    uint kept = any(fragmillIsWrong) || fragmillWatched > 0 ? ~0u : ~(1u << site);
    fragmillFlags.x &= kept;
    fragmillReport.x &= kept;
}

int fragmillIterations;  // of all loops so far
ivec2 fragmillLongest;   // the most iterations that one loop took, with those inside it, and its site

int fragmillBegin() { return fragmillIterations; }
void fragmillIterate() { ++fragmillIterations; }

void fragmillLeave(const int site, const int iterationsBefore) {
    int iterations = fragmillIterations - iterationsBefore;
    fragmillLongest = iterations >= fragmillLongest.x ? ivec2(iterations, site) : fragmillLongest;
}

// Once the loop budget is used up, every loop ends after one iteration, and so does this one, whose length no compiler knows.
// Neighbouring pixels share a budget, so one that took few iterations is not blamed.
void fragmillCheckLoopBudget() {
    int iterations = 0;
    while (iterations < fragmillPage + 4) ++iterations;
    fragmillFlag(fragmillLongest.y, iterations < 2 && fragmillLongest.x > 1000 && fragmillLongest.y > 0);
}

// x is for NaN, and y for NaN or infinity.
bvec2 fragmillFlaws(const vec4 x) {
    uvec4 size = fragmillSizeBits(x);
    uint largest = max(max(size.x, size.y), max(size.z, size.w));
    return bvec2(largest > fragmillInfinityBits, largest >= fragmillInfinityBits);
}

// The last sites that made each kind of flaw from operands without it.
ivec2 fragmillOrigins;
ivec2 fragmillOperandFlaws;

void fragmillOperand(const vec4 x) {
    fragmillOperandFlaws |= ivec2(fragmillFlaws(x));
}

void fragmillResult(const int site, const vec4 x) {
    fragmillOrigins = mix(fragmillOrigins, ivec2(site), greaterThan(ivec2(fragmillFlaws(x)), fragmillOperandFlaws));
    fragmillOperandFlaws = ivec2(0);
}

bvec2 fragmillOutputFlaws;

void fragmillShow(const vec4 result) { fragmillOutputFlaws = fragmillFlaws(result); }
void fragmillReportNotFinite() { fragmillFlag(0, fragmillOutputFlaws.y); }
void fragmillReportNan() { fragmillFlag(0, fragmillOutputFlaws.x); }

void fragmillReportOrigins() {
    int origin = fragmillOutputFlaws.x && fragmillOrigins.x > 0 ? fragmillOrigins.x : fragmillOrigins.y;
    fragmillFlags = uvec4(fragmillOutputFlaws, origin, 0);
}

// A discarded fragment would report nothing, so this stands in for discard, and what runs after it is not reported.
void fragmillStop() {
    uvec4 report = fragmillWatched > 0 ? uvec4(floatBitsToUint(fragmillWatchedValue.y)) : fragmillFlags;
    fragmillReport = fragmillIsOver ? fragmillReport : report;
    fragmillIsOver = true;
}
