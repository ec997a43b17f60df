#include <algorithm>

#include <gmock/gmock.h>

#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class TargetGl : public Sandbox {
protected:
    // In a picture of 8 x 2, x runs from -3 to 4. The lines of `body` count from 11, and r is the result.
    [[nodiscard]] Outcome drawn(const std::string& globals, const std::string& body,
                                const std::string& flags) const {
        write("s.frag",
              "#version 300 es\nprecision highp float; out vec4 c;\n" + globals +
                  std::string(static_cast<std::size_t>(7 - std::ranges::count(globals, '\n')), '\n') +
                  "void main() { float x = gl_FragCoord.x - 3.5, r = 0.;\n" + body +
                  "\nc = vec4(r, r, r, 1); }");
        return sh("fragmill render s.frag --size 8x2 -o s.png " + flags);
    }

    static void expectOnly(const Outcome& outcome, const std::vector<std::string>& findings) {
        EXPECT_EQ(outcome.status, findings.empty() ? 0 : 1) << outcome.err;
        for (const std::string& finding : findings) EXPECT_THAT(outcome.err, HasSubstr("s.frag:" + finding));
        // One more line says how to allow the first.
        EXPECT_EQ(std::ranges::count(outcome.err, '\n'), findings.empty() ? 0 : std::ssize(findings) + 1)
            << outcome.err;
    }
};

TEST_F(TargetGl, WhatIsUsedBeforeItIsWrittenIsFoundButInWebGl) {
    const std::string globals =
        "float total; struct Hit { float t; vec2 uv; };\n"
        "void split(float v, out float low, out float high) { low = v; if (v > 0.) high = v; }\n"
        "Hit trace(float v) { Hit hit; hit.t = v; return hit; }";
    const std::string body =
        "vec2 v; v.x = 1.; r += v.y;\n"
        "r += total;\n"
        "float low, high; split(x, low, high); r += high;\n"
        "Hit hit = trace(x); r += hit.uv.x;\n"
        "for (int i = 0; i < 2; ++i) { int n; if (i == 0 || x > 2.) n = 1; r += float(n); }";
    expectOnly(drawn(globals, body, "--target gles"),
               {"4: split() leaves its out parameter high unwritten, in 8 pixels",
                "11: v is read before it is written, in 16 pixels", "12: total is read before",
                "14: hit is read before", "15: n is read before it is written, in 12 pixels"});
    for (const char* flags : {"--target webgl2", "--check", "--target gl --allow unwritten"})
        expectOnly(drawn(globals, body, flags), {});
}

TEST_F(TargetGl, WhatIsCopiedUnwrittenAndNeverUsedIsNoFinding) {
    expectOnly(
        drawn("struct Hit { float t; vec2 uv; }; float g;\n"
              "bool trace(float v, out Hit hit) { if (v < 0.) return false; hit.t = v; return true; }\n"
              "void set(inout vec3 v) { v = vec3(1); g = 1.; }",
              "Hit hit; bool isHit = trace(x, hit); if (isHit && hit.t > 1.) r += hit.t;\n"
              "vec3 v; set(v); vec4 w; w.xy = v.xy; vec4 copy = w * 2.; r += copy.x + g;\n"
              "float whole; r += modf(x, whole) + whole;\n"
              "mat2 m; m[0] = v.xy; m[1] = v.yz; float a[3]; a[1] = m[0].x; r += (m * v.xy).x + a[1];",
              "--target gles"),
        {});
}

// Chromium's linker gives the same verdicts.
TEST_F(TargetGl, StagesThatWouldNotLinkAreFound) {
    write("s.vert",
          "attribute vec3 aPosition; uniform float gain; uniform int count;\n"
          "void main() { gl_Position = vec4(aPosition * gain, count); }");
    const auto compiled = [&](const std::string& fragment) {
        write("s.frag", fragment);
        return sh("fragmill compile s.frag:vertex=s.vert --target webgl2");
    };
    const std::string mismatched =
        "precision mediump float;\nuniform float other, gain;\nuniform int count;\n"
        "void main() { gl_FragColor = vec4(gain, count, other, 1); }";
    expectOnly(compiled(mismatched), {"2: webgl2: the uniform gain is mediump here, but highp",
                                      "3: webgl2: the uniform count is mediump"});
    expectOnly(compiled("precision mediump float; uniform highp float gain; uniform int count;\n"
                        "void main() { gl_FragColor = vec4(gain); }"),
               {});
    expectOnly(compiled("#version 300 es\nout lowp vec4 c; void main() { c = vec4(1); }"),
               {"1: webgl2: its version is 300, but its vertex shader's is 100"});
}

TEST_F(TargetGl, AnOutputThatIsLeftUnwrittenIsFound) {
    const auto errorsOf = [&](const std::string& step) {
        return sh("fragmill render " + step + " --size 8x2 --target gl -o s.png").err;
    };
    write("a.frag", "\nvoid main() { if (gl_FragCoord.x < 2.) discard; gl_FragColor.rgb = vec3(1); }");
    EXPECT_THAT(errorsOf("a.frag"),
                HasSubstr("a.frag:2: main() leaves the output gl_FragColor unwritten, in 12 pixels"));
    // Shadertoy has no use for alpha.
    write("b.frag", "void mainImage(out vec4 c, vec2 p) { if (p.x > 2.) c.rgb = vec3(1); }");
    EXPECT_THAT(errorsOf("b.frag"),
                HasSubstr("b.frag:1: mainImage() leaves its out parameter c unwritten, in 4 pixels"));
    write("c.frag", "varying float v; void main() { gl_FragColor = vec4(v); }");
    write("c.vert",
          "attribute vec4 position; varying float v, unread;\nvoid main() { gl_Position = position; if "
          "(position.x > 0.) v = 1.; }");
    EXPECT_THAT(errorsOf("c.frag:vertex=c.vert"),
                AllOf(HasSubstr("c.vert:2: main() leaves the output v unwritten, in 3 vertices"),
                      Not(HasSubstr("unread"))));
}

TEST_F(TargetGl, ADerivativeIsFoundWhereItsQuadDiverges) {
    const std::string body =
        "if (x > 0.) r += dFdx(x);\n"
        "if (x > -1.) r += dFdy(x);\n"
        "r += x > -1. ? fwidth(x) : fwidth(2. * x);\n"
        "if (x > 1.) { float unused = dFdx(x); }\n"
        "if (x > 3.) discard;\n"
        "r += dFdx(x);";
    expectOnly(drawn("", body, "--target webgl2"),
               {"12: a derivative that only part of a 2x2 quad reaches, in 2 pixels; first at 3,0",
                "13: a derivative that only part of a 2x2 quad reaches, in 4 pixels; first at 2,0",
                "16: a derivative that only part of a 2x2 quad reaches, in 2 pixels; first at 6,0"});
    expectOnly(drawn("", body, "--check"), {});
}

TEST_F(TargetGl, ALookupInABranchIsFoundOnlyIfItIsMipmapped) {
    save("in.png", noise({8, 2}));
    const std::string start =
        "void mainImage(out vec4 c, vec2 p) { c = vec4(0); vec2 uv = p / iResolution.xy;\n";
    const auto errorsOf = [&](const std::string& code, const std::string& keys = "") {
        write("s.frag", code);
        return sh("fragmill apply in.png --target webgl2 -o s.png -f s.frag" + keys).err;
    };
    const std::string lookup = start + "if (p.x > 3.) c = texture(iChannel0, uv); }";
    EXPECT_THAT(errorsOf(lookup),
                HasSubstr("s.frag:2: a mipmapped lookup that only part of a 2x2 quad reaches, in 2 pixels"));
    EXPECT_EQ(errorsOf(lookup, ":dialect=ghostty"), "");
    EXPECT_EQ(errorsOf(start + "if (p.x > 3.) c = textureLod(iChannel0, uv, 0.); }"), "");
    EXPECT_THAT(errorsOf("vec4 at(sampler2D t, vec2 uv) { return textureOffset(t, uv, ivec2(1)); }\n" +
                         start + "if (p.x > 3.) c = at(iChannel0, uv); }"),
                HasSubstr("s.frag:1: a mipmapped lookup"));
}

TEST_F(TargetGl, ASwallowedNanIsOneFinding) {
    const std::string body =
        "r += clamp(x / abs(x), 0., 1.);\n"
        "float far = 1. / abs(x);\n"
        "r += min(far * abs(x + x), 1.);\n"
        "r += min(far, 1.);";
    expectOnly(drawn("", body, "--target webgl2"),
               {"11: 0/0, whose result differs between GPUs, in 2 pixels; first at 3,0"});
    expectOnly(
        drawn("", "float far = exp(200. * x);\nr = clamp(far - exp(199. * x), 0., 1.);", "--target webgl2"),
        {"12: clamp() hides a NaN, which another GPU may pass on, in 8 pixels; first at 4,0"});
    expectOnly(drawn("", "r = clamp(sqrt(x), 0., 1.);", "--target webgl2"), {"11: sqrt(x) with x < 0"});
    expectOnly(drawn("", body, "--check"), {});
}

TEST_F(TargetGl, ASinHashIsAWarning) {
    const std::string globals =
        "float unused(float v) { return fract(sin(v) * 1e4); }\n"
        "float hash(float v) { float s = sin(v) * 43758.5; return fract(s); }";
    const Outcome outcome = drawn(globals, "r = hash(x) + fract(sin(x) * 3.);", "--target webgl2");
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("warning: s.frag:4: this hash magnifies the error of sin()"));
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
    expectOnly(drawn(globals, "r = hash(x);", "--target webgl2 --allow sin-hash"), {});
}

class MobileGl : public Sandbox {
protected:
    // The desktop, which draws the picture, never sees this precision. `body` is line 6.
    [[nodiscard]] Outcome drawn(const std::string& body, const std::string& flags = "") const {
        write("s.frag",
              "#ifdef GL_ES\nprecision mediump float;\n#endif\nuniform float u_time; uniform vec2 "
              "u_resolution;\n"
              "void main() { vec2 uv = gl_FragCoord.xy / u_resolution; float r;\n" +
                  body + "\ngl_FragColor = vec4(vec3(r), 1.); }");
        return sh("fragmill render s.frag --size 32x16 --target mobile -o s.png " + flags);
    }
};

TEST_F(MobileGl, NamesTheValueWithWhichTheErrorBecomesVisible) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"vec2 p = uv + 1000.;\nr = sqrt(dot(p, p)) / 4000.;",
         "7: mobile: dot(p, p) reaches 2e6, beyond mediump's 65504, in 512 pixels"},
        {"r = length(uv + 300.) / 900.;",
         "6: mobile: the squared length in length(uv + 300.0) reaches 1.8e5"},
        {"float d = max(uv.x - 2., 1e-6);\nr = 0.5 + 0.01 * log(d);",
         "6: mobile: 1e-6 falls to 1e-6, which mediump may flush to zero"},
        {"r = fract(uv.x + u_time);", "6: mobile: uv.x + u_time is 3000.0"},
        {"int n = int(uv.x) + 300;\nr = float(n * n / 1000) / 100.;",
         "7: mobile: n * n reaches 90000, beyond the 32767 of a mediump int"},
        {"lowp float k = uv.x + 4.; r = k / 8.;", "6: mobile: uv.x + 4.0 reaches 4.0"}};
    for (const auto& [body, finding] : cases) {
        const Outcome outcome = drawn(body, "--time 3000");
        EXPECT_EQ(outcome.status, 1) << body;
        EXPECT_THAT(outcome.err, HasSubstr("s.frag:" + finding));
    }
}

TEST_F(MobileGl, WhatCannotBeSeenOrIsAllowedIsNoFinding) {
    for (const char* body : {"r = step(0.3, fract(uv.x * 5.3 + u_time)) * sin(uv.y * 9.);",
                             "r = min(dot(uv + 1000., uv + 1000.), 0.5);",
                             "highp vec2 p = uv; p += 1000.; r = sqrt(dot(p, p)) / 4000.;",
                             "r = length(uv + 300.) / 900.;  // fragmill: allow precision"}) {
        const Outcome outcome = drawn(body, "--time 2.1");
        EXPECT_EQ(outcome.status, 0) << body << outcome.err;
    }
}

TEST_F(MobileGl, ASuiteShowsBothPicturesAndDrawsItsGoldenAsAlways) {
    EXPECT_EQ(drawn("r = length(uv + 300.) / 1700.;").status, 1);
    write("suite.toml",
          "target = ['webgl1', 'mobile']\ncase = [{ name = 'a', run = 'render s.frag --size 32x16' }, "
          "{ name = 'b', run = 'render s.frag --size 32x16', target = [] }]");
    const Outcome outcome = sh("fragmill test --update --artifacts out --report r.html");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.out + outcome.err,
                AllOf(HasSubstr("--target=webgl1 --target=mobile"), HasSubstr("--allow precision")));
    run("fragmill compare b.png s.png && fragmill compare b.png out/a.highp.png");
    EXPECT_TRUE(hasColor(readAnimation("out/a.mediump.png").frames.at(0), 5, 5, {1, 1, 1, 1}, 0));
    EXPECT_THAT(read("r.html"), AllOf(HasSubstr(R"(alt="highp")"), HasSubstr(R"(alt="mediump")")));
}

TEST_F(MobileGl, AnExpressionIsCheckedForEachTarget) {
    write("lib.glsl", "float far(mediump vec2 p) {\nreturn sqrt(dot(p, p)); }");
    EXPECT_THAT(sh("fragmill eval 'far(vec2(300))' --prelude lib.glsl --target mobile").err,
                HasSubstr("lib.glsl:2: mobile: dot(p, p) reaches 1.8e5"));
    run("fragmill eval 'far(vec2(30))' --prelude lib.glsl --target mobile,webgl1");
    write("suite.toml",
          "target = 'webgl1'\ncase = [{ name = 'a', run = 'eval 1.5*2', expect = 3 }, { name = 'b', run = "
          "'eval 1.5*2.', expect = 3 }]");
    EXPECT_THAT(sh("fragmill test").out,
                AllOf(HasSubstr("failed a"), HasSubstr("webgl1: '*': wrong operand types"),
                      Not(HasSubstr("failed b"))));
}

}  // namespace
}  // namespace fragmill::test
