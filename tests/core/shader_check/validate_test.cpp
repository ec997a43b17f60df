#include <gmock/gmock.h>

#include "core/support/text.h"
#include "tests/cli/json_lines.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

struct Verdict {
    std::string source;
    std::string refusals;  // such as "2:webgl1,gles 3:gl", by line
};

class Validation : public Sandbox {
protected:
    void expectVerdicts(const std::vector<Verdict>& verdicts) const {
        std::string files;
        for (std::size_t i = 0; i < verdicts.size(); ++i) {
            write(fmt::format("{}.frag", i), verdicts[i].source);
            files += fmt::format(" {}.frag", i);
        }
        const auto outcomes =
            jsonLines(sh("fragmill compile --json --target webgl1,webgl2,gles,gl" + files).out);
        ASSERT_EQ(outcomes.size(), verdicts.size());
        for (std::size_t i = 0; i < verdicts.size(); ++i) {
            EXPECT_EQ(outcomes[i]["status"], verdicts[i].refusals.empty() ? "passed" : "failed")
                << outcomes[i];
            EXPECT_EQ(refusalsIn(outcomes[i]["findings"]), verdicts[i].refusals)
                << verdicts[i].source << outcomes[i];
        }
    }

private:
    static std::string refusalsIn(const nlohmann::json& findings) {
        std::map<int, std::set<std::string>> byLine;
        for (const auto& finding : findings)
            byLine[finding["line"]].merge(finding["targets"].get<std::set<std::string>>());
        std::vector<std::string> lines;
        lines.reserve(byLine.size());
        for (const auto& [line, targets] : byLine)
            lines.push_back(fmt::format("{}:{}", line, join({targets.begin(), targets.end()}, ",")));
        return join(lines, " ");
    }
};

// `code` starts at line 4.
std::string old(const std::string& code, const std::string& body = "") {
    return fmt::format(
        "#ifdef GL_ES\nprecision highp float;\n#endif\n{}\nvoid main() {{ float r = 0.; {} gl_FragColor = "
        "vec4(r); }}",
        code, body);
}

// The verdicts for webgl1 and webgl2 in these tests are Chromium's.
TEST_F(Validation, ShadersWithNoVersionAreTheOldestGlsl) {
    expectVerdicts({
        {old("uniform float u;", "for (int i = 0; i < 4; i++) r += u;"), ""},
        {old("", "for (int i = 4; i > 0; --i) r += 1.;"), ""},
        {old("float first(float[2] a) { return a[0]; }"), "4:gl,gles"},
        {old("", "r = 1;"), "5:gl,gles,webgl1,webgl2"},
        {old("", "r = round(r);"), "5:gl,gles,webgl1,webgl2"},
        {old("uniform int n;", "for (int i = 0; i < n; i++) r += 1.;"), "5:webgl1,webgl2"},
        {old("", "while (r < 2.) r += 1.;"), "5:webgl1,webgl2"},
        {old("uniform int n; uniform float a[4];", "r = a[n];"), "5:webgl1,webgl2"},
        {old("uniform float u; float twice = 2. * u;", "r = twice;"), "4:gles"},
        {old("varying float v; float twice = 2. * v;", "r = twice;"), "4:gles,webgl1,webgl2"},
        {old("float f() { return 1.; } float one = f();", "r = one;"), "4:gles,webgl1,webgl2"},
        {old("float webgl_r;"), "4:webgl1,webgl2"},
        {old("#if UNDEFINED\n#endif"), "4:gles,webgl1,webgl2"},
        {"void main() {\nfloat r = 1.; gl_FragColor = vec4(r); }", "2:gles,webgl1,webgl2"},
        {"precision highp float;\nvoid main() { gl_FragColor = vec4(1); }", "1:gl"},
    });
}

TEST_F(Validation, ExtensionsMustExistAndBeEnabled) {
    const std::string enable = "#extension GL_OES_standard_derivatives : enable\n";
    expectVerdicts({
        {old("", "r = fwidth(r);"), "5:gles,webgl1,webgl2"},
        {enable + old("", "r = fwidth(r);"), "6:webgl2"},
        {enable + old("", "\n#ifdef GL_OES_standard_derivatives\nr = fwidth(r);\n#endif\n"), ""},
        {"#extension GL_OES_texture_3D : require\n" + old(""), "1:webgl1,webgl2"},
    });
}

TEST_F(Validation, TheFilesVersionDecides) {
    const std::string code = "\nprecision highp float; out vec4 c;\nvoid main() { c = vec4(1); }";
    expectVerdicts({
        {"#version 300 es" + code, "1:webgl1"},
        {"#version 310 es" + code, "1:webgl1,webgl2"},
        {"#version 330" + code, "1:gles,webgl1,webgl2"},
        {"\n#version 300 es" + code, "2:gl,gles,webgl1,webgl2"},
        {"#version 300 es" + code + "\nuniform float u; float twice = 2. * u;", "1:webgl1 4:gl,gles,webgl2"},
        {"#version 330" + code + "\nvec2 pair = {1., 2.};", "1:gles,webgl1,webgl2 4:gl"},
    });
}

TEST_F(Validation, TheHostsWrapperCounts) {
    const auto image = [](const std::string& body) {
        return fmt::format("void mainImage(out vec4 c, vec2 p) {{\n{} }}", body);
    };
    expectVerdicts({
        {image("c = round(texture(iChannel0, p / iChannelResolution[0].xy)) + fwidth(iTime);"), ""},
        {image("c = vec4(iFrame % 2);"), "2:webgl1"},
        {image("c = vec4(iTime * 2);"), "2:gles,webgl1,webgl2"},
        {image("c = texture2D(iChannel0, p) + iCurrentCursor;"), ""},
        {"vec4 transition(vec2 uv) { return getToColor(uv) *\nround(progress); }", "2:gl,gles,webgl1,webgl2"},
        {"/*{\"INPUTS\": []}*/ void main() {\ngl_FragColor = vec4(TIME * 2); }", "2:gles,webgl1,webgl2"},
        {"float second(ivec2 v) {\nreturn float(v.y % 2); }", "2:webgl1"},
    });
}

TEST_F(Validation, ARefusalIsAFindingLikeAnyOther) {
    write("lib.glsl", "\nfloat half_of(float v) { return v / 2; }");
    write("a.frag", old("#include \"lib.glsl\"", "r = 1;  /* fragmill: allow compile */"));
    write("a.vert", "attribute vec4 position;\nvoid main() { gl_Position = position * 1; }");
    const Outcome outcome = sh("fragmill compile a.frag a.vert --target webgl1,mobile");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("lib.glsl:2: webgl1, mobile: '/': wrong operand types"),
                                   HasSubstr("a.vert:2: webgl1, mobile: "), HasSubstr("--allow compile"),
                                   Not(HasSubstr("a.frag:5"))));
    run("fragmill compile a.frag a.vert --target webgl1 --allow compile");
    write("suite.toml", "case = [{ name = 'a', run = 'compile a.frag', target = 'gles' }]");
    EXPECT_THAT(sh("fragmill test").out, HasSubstr("lib.glsl:2: gles: "));
    EXPECT_THAT(sh("fragmill compile a.frag --target webgl").err, HasSubstr("did you mean 'webgl1'"));
}

}  // namespace
}  // namespace fragmill::test
