#include <gmock/gmock.h>

#include "tests/cli/json_lines.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

// What test --init makes of a folder, and what --update says of its goldens.
namespace fragmill::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr std::string_view kGenerator = "void main() { gl_FragColor = vec4(gl_FragCoord.xy / 256., 0, 1); }";

std::string filterThat(std::string_view statement) {
    return fmt::format(
        "uniform sampler2D picture; varying vec2 uv;\nvoid main() {{ vec4 c = texture2D(picture, uv); {}; "
        "gl_FragColor = c; }}",
        statement);
}

class NewSuite : public Sandbox {};
class NewSuiteGl : public Sandbox {};

TEST_F(NewSuite, AccountsForEveryFile) {
    write("s/good.frag",
          "const float k = 1.;\n#include \"part.glsl\"\nvoid main() { gl_FragColor = vec4(part()); }");
    write("s/part.glsl", "float part() { return k; }");
    write("s/library.glsl", "float twice(float x) { return 2. * x; }");
    write("s/shape.vert", "void main() { gl_Position = 1; }");
    write("s/typo.frag", "void mian() { gl_FragColor = vec4(1); }");
    write("s/life.glsl", "#version 430\nlayout(local_size_x = 1) in;\nvoid main() {}");
    for (const char* other :
         {"package.json", "a.md", "b.md", "x.hlsl", "node_modules/p/a.frag", "node_modules/p/b.frag"})
        write(Path("s") / other, "{}");
    EXPECT_THAT(
        run("fragmill test --init s"),
        AllOf(HasSubstr("case s/good.frag: drawn by itself\n"), HasSubstr("compile-only s/library.glsl: "),
              HasSubstr("left out s/part.glsl: it compiles only as a part"),
              HasSubstr("broken s/shape.vert: s/shape.vert:1: "),
              HasSubstr("broken s/typo.frag: the shader has no main()"),
              HasSubstr("left out s/life.glsl: fragmill does not compile compute"),
              HasSubstr("left out s/package.json: not a Shadertoy export"),
              HasSubstr("left out 2 files named *.md"), HasSubstr("left out s/node_modules: "),
              testing::EndsWith("11 files: 1 case, 1 compile-only, 2 broken, 7 left out\n")));
    EXPECT_EQ(jsonLines(run("fragmill test --init s other.toml --json")).size(), 11);
    EXPECT_THAT(sh("fragmill test --update").out, testing::EndsWith("1 passed, 2 failed, 1 updated\n"));
}

TEST_F(NewSuite, GivesEachShaderWhatItNeeds) {
    write("s/clock.frag",
          "uniform float time; uniform vec2 mouse; void main() { gl_FragColor = vec4(time, mouse, 1); }");
    write("s/trail.frag",
          "uniform sampler2D ppixels; void main() { gl_FragColor = texture2D(ppixels, vec2(0)); }");
    write("s/buffer.frag",
          "uniform sampler2D u_doubleBuffer0;\nvoid main() {\n#ifdef DOUBLE_BUFFER_0\n#endif\n"
          "gl_FragColor = texture2D(u_doubleBuffer0, vec2(0)); }");
    write("s/wipe.glsl", "vec4 transition(vec2 p) { return mix(getFromColor(p), getToColor(p), progress); }");
    write("s/cursor.glsl",
          "void mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, p) * (iTime - iTimeCursorChange); }");
    write("s/unset.frag",
          "uniform vec3 tint; uniform float unused; void main() { gl_FragColor = vec4(tint, 1); }");
    const std::string shaded = "varying float shade; void main() { gl_FragColor = vec4(shade); }";
    write("s/v/water_fs.glsl", shaded);
    write("s/v/other.frag", shaded);
    write(
        "s/v/water_vs.glsl",
        "attribute vec4 position; varying float shade; void main() { gl_Position = position; shade = 1.; }");
    write("s/v/a.vert",
          "attribute vec4 position, bone; varying float shade; void main() { gl_Position = position; shade = "
          "bone.x; }");
    run("fragmill test --init s");
    const std::string suite = read("golden/suite.toml");
    for (const char* line :
         {"clock.frag --size 256x144 --time 1 --frames 3 --fps 0.7 --mouse 160,90\"",
          "test-picture.png -f ../s/trail.frag --time 1 --warm-up 20",
          "buffer.frag --size 256x144 --time 1 --warm-up 20", "wipe.glsl --frames 4\"",
          "test-terminal.png -f ../s/cursor.glsl --time 1 --frames 3 --fps 25\"", "run.\n#   vec3 tint\n\n",
          "water_fs.glsl:vertex=../s/v/water_vs.glsl ", "other.frag:vertex=../s/v/water_vs.glsl "})
        EXPECT_THAT(suite, HasSubstr(line));
}

TEST_F(NewSuiteGl, AShaderThatIsAddedLaterBecomesACaseOfItsKind) {
    write("s/it's \"first\".frag", kGenerator);
    write("common.glsl", "const float kShare = 0.5;");
    run("fragmill test --init s --prelude common.glsl && fragmill test --update");
    write("s/new/dim.fs", filterThat("c.rgb *= kShare"));
    write("s/new/ramp.glsl", kGenerator);
    write("s/new/library.glsl", "float share() { return kShare; }");
    EXPECT_THAT(sh("fragmill test").out, testing::EndsWith("2 passed, 2 failed\n"));
    run("fragmill test --update && fragmill apply golden/test-picture.png -f s/new/dim.fs --prelude "
        "common.glsl -o dim.png");
    run("fragmill compare dim.png golden/s/new/dim.fs.png");
    write("s/new/ramp.glsl", "");
    EXPECT_THAT(sh("fragmill test").out,
                AllOf(HasSubstr("is now a file with no main()"), HasSubstr("3 passed, 1 failed")));
}

TEST_F(NewSuiteGl, UpdateWarnsOfGoldensThatGuardLittle) {
    write("s/flat.frag", filterThat("c = vec4(c.r * 0., 1, 0, 1)"));
    write("s/invisible.frag", filterThat("c.a = 0."));
    write("s/same.frag", filterThat("c.rgb += 0.001"));
    write("s/opaque.glsl",
          "void mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, p / iResolution.xy); }");
    // Each of these changes only one kind of pixel.
    write("s/on-black.frag", filterThat("if (c == vec4(0, 0, 0, 1)) c.b = 1."));
    write("s/on-white.frag", filterThat("if (c == vec4(1)) c.b = 0."));
    write("s/on-red.frag", filterThat("if (c == vec4(1, 0, 0, 1)) c.b = 1."));
    write("s/on-faint.frag", filterThat("if (abs(c.a - 0.5) < 0.1) c.b = 1."));
    write("s/on-clear.frag", filterThat("if (c.a == 0.) c.a = 1."));
    run("fragmill test --init s");
    std::map<std::string, std::string> warnings;
    for (const auto& line : jsonLines(run("fragmill test --update --json"))) {
        if (!line["warnings"].empty()) warnings[line["name"]] = line["warnings"].back();
    }
    using testing::Pair;
    EXPECT_THAT(warnings, testing::ElementsAre(Pair("s/flat", HasSubstr("flat colour, #00ff00")),
                                               Pair("s/invisible", HasSubstr("invisible")),
                                               Pair("s/opaque.glsl", HasSubstr("equals its input")),
                                               Pair("s/same", HasSubstr("equals its input"))));
    EXPECT_THAT(sh("fragmill test").err, Not(HasSubstr("the golden")));
}

TEST_F(NewSuite, KeepsAPictureThatIsThere) {
    write("s/dim.frag", filterThat("c *= 0.5"));
    save("golden/test-picture.png", noise({4, 4}));
    run("fragmill test --init s");
    EXPECT_EQ(readImage("golden/test-picture.png").width(), 4);
}

}  // namespace
}  // namespace fragmill::test
