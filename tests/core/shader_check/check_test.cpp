#include <algorithm>

#include <gmock/gmock.h>

#include "core/support/text.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class CheckGl : public Sandbox {
protected:
    // In a picture of 8 x 2, x runs from -3 to 4, and i is the same as an int. `body` is line 4.
    [[nodiscard]] Outcome checked(const std::string& body, const std::string& flags = "") const {
        write("s.frag",
              "float f(float v) { if (v > 0.) return 1.; }\nvoid mainImage(out vec4 c, vec2 p) {\n"
              "float x = p.x - 3.5, r = 0.; int i = int(x);\n" +
                  body + "\nc = vec4(r > 0.5);\n}");
        return sh("fragmill render s.frag --size 8x2 --check -o s.png " + flags);
    }
};

TEST_F(CheckGl, CountsThePixelsOfEachUndefinedResult) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"r = pow(x, 2.);", "4: pow(x, y) with x < 0, in 6 pixels; first at 0,0, where x = -3\n"},
        {"r = pow(abs(x), -1.);", "4: pow(x, y) with x = 0 and y <= 0, in 2 pixels; first at 3,0"},
        {"r = sqrt(vec3(1, 2. - x, 1)).y;",
         "4: sqrt(x) with x < 0, in 4 pixels; first at 6,0, where x = -1\n"},
        {"r = sqrt(p.y - 1.);", "4: sqrt(x) with x < 0, in 8 pixels; first at 0,1, where x = -0.5\n"},
        {"r = inversesqrt(x);", "4: inversesqrt(x) with x <= 0, in 8 pixels"},
        {"r = log(x + 3.);", "4: log(x) with x <= 0, in 2 pixels"},
        {"r = asin(x);", "4: asin(x) with |x| > 1, in 10 pixels"},
        {"r = atan(x, x);", "4: atan(y, x) with x = 0 and y = 0, in 2 pixels; first at 3,0\n"},
        {"r = normalize(vec2(x)).x;", "4: normalize(x) of a zero vector, in 2 pixels"},
        {"r = smoothstep(x, 3.5, 1.);", "4: smoothstep(edge0, edge1, x) with edge0 >= edge1, in 2 pixels"},
        {"r = smoothstep(x, 4., 1.);", "4: smoothstep(edge0, edge1, x) with edge0 = edge1, in 2 pixels"},
        {"r = float(clamp(1, i, 3));", "4: clamp(x, low, high) with low > high, in 2 pixels"},
        {"r = float(7 / i);", "4: integer division by zero, in 2 pixels"},
        {"r = float(i % 2);", "4: x % y with a negative operand, in 6 pixels"},
        {"r = float(1 << i + 30);",
         "4: a shift by n bits with n < 0 or n > 31, in 6 pixels; first at 5,0, where n = 32\n"},
        {"float a[3] = float[3](1., 2., x); r = a[i];", "4: an index out of range, in 10 pixels"},
        {"r = p[i + 3];", "4: an index out of range, in 12 pixels; first at 2,0, where the index = 2\n"},
        {"r = f(x);", "1: the function ends without returning a value, in 8 pixels"},
        {"if (x > 0.) discard; r = sqrt(-x - 1.);", "4: sqrt(x) with x < 0, in 2 pixels"},
        {"if (sqrt(x) > 1.) discard;", "4: sqrt(x) with x < 0, in 6 pixels"},
        {"r = mix(sqrt(x), 0., x < -1.);", "4: sqrt(x) with x < 0, in 2 pixels; first at 2,0"},
        {"mat2 m = mat2(1); m[1].x = sqrt(x); r = (m * p).y;", "4: sqrt(x) with x < 0, in 6 pixels"},
        {"float a[2]; a[0] = sqrt(x); a[1] = 1.; r = a[i & 1];",
         "4: sqrt(x) with x < 0, in 2 pixels; first at 1,0"},
        {"const float k = -2.; r = pow(k, 2.);",
         "4: pow(x, y) with x < 0, in 16 pixels; first at 0,0, where x = -2\n"},
        {"const float k = 1., b = acos(2. * k); r = b;", "4: acos(x) with |x| > 1, in 16 pixels"},
        {"r = x + smoothstep(1, 0, sqrt(.25));",
         "4: smoothstep(edge0, edge1, x) with edge0 >= edge1, in 16 pixels"},

        {"r = x / x;\nc = vec4(r * 2.); return;",
         "4: a NaN that arose here reaches the output, in 2 pixels; first at 3,0\n"},
        {"float y = 1. / x; r = 1e30 * abs(x);\nr *= r;\nc = vec4(r); return;",
         "5: an infinity that arose here reaches the output, in 14 pixels"}};
    for (const auto& [body, finding] : cases) {
        const Outcome outcome = checked(body);
        EXPECT_EQ(outcome.status, 1) << body;
        EXPECT_THAT(outcome.err, HasSubstr("s.frag:" + finding)) << body;
        EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 2) << outcome.err;
    }
}

TEST_F(CheckGl, WhatDoesNotRunOrIsAllowedIsNoFinding) {
    for (const char* body : {"if (x >= 0.) r = sqrt(x);", "r = x > 0. ? log(x) : 0.;",
                             "r = float(i != 0 && 7 / i > 1);", "r = min(1. / abs(x), 1.);",
                             "for (int n = 0; n < 300; ++n) { for (int m = 0; m < 99 + i; ++m) { if (m > n) "
                             "break; if (m == 3) continue; r += f(1.); } }",
                             "r = sqrt(x);  // fragmill: allow",
                             "r = sqrt(x) + log(x);  // fragmill: allow log, sqrt (clamped below)"}) {
        const Outcome outcome = checked(body);
        EXPECT_EQ(outcome.status, 0) << body << outcome.err;
    }
    EXPECT_EQ(checked("r = sqrt(x);  // fragmill: allow log").status, 1);
    EXPECT_THAT(checked("r = sqrt(x);  // fragmill: allow sqr").err,
                testing::ContainsRegex("warning: s.frag:4: .*did you mean 'sqrt'"));
    EXPECT_EQ(checked("r = sqrt(x);", "--allow sqrt").status, 0);
    EXPECT_THAT(checked("", "--allow sqr").err, HasSubstr("did you mean 'sqrt'"));
}

TEST_F(CheckGl, AResultThatNothingUsesIsNoFinding) {
    const Outcome outcome = checked(
        "r += sqrt(vec2(x, 1)).y;\n"
        "vec3 high = pow(vec3(x, 1, x), vec3(.4)), low = vec3(x);\n"
        "r += length(mix(high, low, lessThan(vec3(x, 1, x), vec3(.003))));\n"
        "float root = log(x); if (x > 0. && root > 1.) r += 1.;\n"
        "float h = asin(x); if (abs(x) > 1.) h = 0.; r += h;\n"
        "f(x);\n"
        "float g = inversesqrt(x); if (x <= 0.) discard; r += g;");
    EXPECT_EQ(outcome.status, 0) << outcome.err;
}

TEST_F(CheckGl, ReversedSmoothstepCanBeAllowedApartFromEqualEdges) {
    const std::string reversed = "r = smoothstep(1., 0., x);";
    EXPECT_THAT(
        checked(reversed).err,
        HasSubstr(
            "put '// fragmill: allow reversed-smoothstep' on its line, or use --allow reversed-smoothstep"));
    EXPECT_EQ(checked(reversed + "  // fragmill: allow reversed-smoothstep - a falling edge").status, 0);
    const std::string both = "r = smoothstep(x, 3., 1.);";
    EXPECT_THAT(checked(both, "--allow reversed-smoothstep").err,
                AllOf(HasSubstr("edge0 = edge1"), Not(HasSubstr("edge0 >= edge1"))));
    EXPECT_EQ(checked(both, "--allow smoothstep").status, 0);

    write("new/a.frag", "void mainImage(out vec4 c, vec2 p) { c = vec4(smoothstep(99., 0., p.x)); }");
    run("cd new && fragmill test --init . && fragmill test --update --check");
}

TEST_F(CheckGl, GlobalsMayHideTheFunctionsThatTheProbesCall) {
    write("s.frag",
          "const float max = 4., min = 1.; float mix, any, abs = 1.;\nvoid main() { gl_FragColor = "
          "vec4(sqrt(gl_FragCoord.x - max * min) > abs); }");
    EXPECT_THAT(sh("fragmill render s.frag --size 8x2 --check -o s.png").err,
                HasSubstr("s.frag:2: sqrt(x) with x < 0, in 8 pixels"));
}

TEST_F(CheckGl, AnOffsetCountsTowardsTheTexelThatIsFetched) {
    save("in.png", noise({12, 8}));
    write("s.frag",
          "#version 330\nuniform sampler2D t; out vec4 c;\nvoid main() { c = texelFetchOffset(t, "
          "ivec2(gl_FragCoord.xy), 0, ivec2(2, clamp(0, 0, 1))); }");
    EXPECT_THAT(
        sh("fragmill apply in.png -f s.frag --check -o s.png").err,
        HasSubstr(
            "s.frag:3: texelFetch() out of range, in 16 pixels; first at 10,0, where a coordinate = 12"));
}

TEST_F(CheckGl, ADivisionByAConstantZeroDrawsTheSameWithAndWithoutIt) {
    write("s.frag",
          "void mainImage(out vec4 c, vec2 p) { float zero = 0., edge = p.y; c = vec4(smoothstep(20.5, 20.5, "
          "p.x), (p.x - 20.) / zero, smoothstep(edge, edge, p.x), 1); }");
    run("fragmill render s.frag --size 64x36 -o a.png; fragmill render s.frag --size 64x36 --check -o b.png; "
        "cmp a.png b.png");
    const Image picture = std::move(readAnimation("b.png").frames.at(0));
    EXPECT_TRUE(hasColor(picture, 10, 0, {0, 0, 0, 1}, 0));
    EXPECT_TRUE(hasColor(picture, 50, 0, {1, 1, 1, 1}, 0));
}

TEST_F(CheckGl, ALoopIsAFindingExactlyIfTheDriverCutsItShort) {
    for (const int iterations : {60'000, 70'000}) {
        const Outcome outcome = checked(fmt::format(
            "int n = 0; while (n < {0} + i) {{ r = sin(r + 1.); ++n; }} r += n < {0} + i ? 2. : -2.;",
            iterations));
        const bool wasCut = readAnimation("s.png").frames.at(0).pixel(0, 0)[0] == 1;
        EXPECT_EQ(outcome.err.find("s.frag:4: the loop is cut short") != std::string::npos, wasCut)
            << iterations << outcome.err;
    }
}

TEST_F(CheckGl, FindsTheLastOfManySites) {
    std::string body;
    for (int line = 0; line < 140; ++line) body += "r += sqrt(x + 3.);\n";
    EXPECT_THAT(checked(body + "r += log(x);").err,
                AllOf(HasSubstr("s.frag:144: log(x)"), Not(HasSubstr("sqrt"))));
}

TEST_F(CheckGl, WorksInIncludesPassesFilterFilesAndVertexShadersAndLeavesThePictureAlone) {
    save("in.png", noise({12, 8}));
    write("root.glsl", "\nfloat root(float v) { return sqrt(v); }");
    write("p5.frag",
          "#include \"root.glsl\"\nuniform sampler2D tex0; varying vec2 vTexCoord;\nvoid main() { "
          "gl_FragColor = vec4(vec3(root(texture2D(tex0, vTexCoord).r - 0.5) > 0.2), 1); }");
    write("own.glsl",
          "// @reads pixel\nvec3 own(vec4 color) {\n    return vec3(log(color.r - 2.0) > 0.0);\n}");
    write("fetch.fs",
          "/*{\"INPUTS\": [{\"NAME\": \"inputImage\", \"TYPE\": \"image\"}], \"PASSES\": [{\"TARGET\": "
          "\"t\"}, {}]}*/\n"
          "void main() { gl_FragColor = PASSINDEX == 0 ? texelFetch(inputImage, ivec2(gl_FragCoord.xy) + "
          "ivec2(1, 0), 0) : IMG_THIS_PIXEL(t); }");
    write("flat.frag", "varying float v; void main() { gl_FragColor = vec4(vec3(v > 0.), 1); }");
    write("s.vert",
          "attribute vec4 position; varying float v;\nvoid main() { gl_Position = position; v = "
          "sqrt(position.x); }");
    const std::vector<std::pair<std::string, std::string>> cases{
        {"p5.frag", "root.glsl:2: sqrt(x)"},
        {"own.glsl", "own.glsl:3: log(x) with x <= 0, in 96 pixels"},
        {"fetch.fs", "fetch.fs:2: texelFetch() out of range, in 8 pixels; first at 11,0"},
        {"flat.frag:vertex=s.vert",
         "s.vert:2: sqrt(x) with x < 0, in 3 vertices; first at vertex 0, where x = -1"}};
    for (const auto& [step, finding] : cases) {
        EXPECT_THAT(sh("fragmill apply in.png --check -o checked.png -f " + step).err, HasSubstr(finding));
        run("fragmill apply in.png -o plain.png -f " + step + " && cmp plain.png checked.png");
    }
    write("m.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    write("mesh.frag", "void main() {\ngl_FragColor = vec4(acos(gl_FragCoord.x + 2.) > 0.); }");
    EXPECT_THAT(sh("fragmill render m.obj:fragment=mesh.frag --size 20x20 --check -o m.png").err,
                HasSubstr("mesh.frag:2: acos(x)"));
}

TEST_F(CheckGl, OurOwnShadersPass) {
    run("fragmill test $SOURCE/golden/suite.toml --check --filter 'shaders/*' --filter 'scenes/*'");
}

TEST_F(CheckGl, AFindingFailsItsCaseAndIsMarkedAndAnnotated) {
    EXPECT_EQ(checked("r = sqrt(x);").status, 1);
    write("t/suite.toml",
          "check = true\ncase = [{ name = 'a', run = 'render ../s.frag --size 8x2' }, { name = 'b', run = "
          "'render ../s.frag --size 8x2', allow = 'sqrt' }]");
    const Outcome outcome =
        sh("GITHUB_ACTIONS=true GITHUB_WORKSPACE= fragmill test t --update --artifacts out --junit j.xml");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.out, HasSubstr("::error file=s.frag,line=4,title=fragmill::../s.frag:4: sqrt(x)"));
    EXPECT_EQ(listing("t"), (std::vector<std::string>{"b.png", "suite.toml"}));
    EXPECT_THAT(read("j.xml"), HasSubstr("sqrt(x) with x &lt; 0"));
    const Image marks = std::move(readAnimation("out/a.findings.png").frames.at(0));
    EXPECT_TRUE(hasColor(marks, 2, 1, {1, 0, 1, 1}, 0));
    EXPECT_FALSE(hasColor(marks, 3, 1, {1, 0, 1, 1}, 0));
}

TEST_F(CheckGl, CoverageAddsUpOverTheSuite) {
    write("s.frag",
          "uniform int mode;\nfloat unused() {\n    return 1. < 2. ? float(mode) : 0.;\n}\nvoid main() {\n   "
          " float r = 0.;\n    if (mode == 1)\n        r = 1.;\n"
          "    if (mode == 2)\n        r = 0.5;  // <b>\n    gl_FragColor = vec4(r, 0, 0, 1);\n}\n");
    write("suite.toml",
          "case = [{ name = 'a', run = 'render s.frag:0 --size 2x2' }, { name = 'b', run = 'render s.frag:1 "
          "--size 3x1' }]");
    EXPECT_THAT(run("fragmill test --update --coverage lcov.info --report r.html"),
                HasSubstr("s.frag: 5 of 8 lines (62%)"));
    EXPECT_THAT(read("lcov.info"),
                HasSubstr("/s.frag\nDA:2,0\nDA:3,0\nDA:6,7\nDA:7,7\nDA:8,3\nDA:9,7\nDA:10,0\nDA:"
                          "11,7\nLF:8\nLH:5\nend_of_record\n"));
    EXPECT_THAT(read("r.html"), HasSubstr(R"(<li class="unreached">        r = 0.5;  // &lt;b&gt;</li>)"));
}

}  // namespace
}  // namespace fragmill::test
