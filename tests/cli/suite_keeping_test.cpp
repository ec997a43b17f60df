#include <algorithm>
#include <cmath>

#include <gmock/gmock.h>

#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using Names = std::vector<std::string>;

constexpr std::string_view kShader = "void mainImage(out vec4 c, vec2 p) { c = vec4(p / 99., 0, 1); }";

class SuiteKeepingGl : public Sandbox {};

TEST_F(SuiteKeepingGl, InitGivesFiltersAPictureSoThatTheirGoldensGuardThem) {
    const auto dimming = [](double share) {
        return fmt::format(
            "uniform sampler2D tex; varying vec2 uv; void main\t() {{ gl_FragColor = texture2D(tex, uv) * "
            "vec4(vec3({}), 1); }}",
            share);
    };
    write("shaders/dim.frag", dimming(0.9));
    write("shaders/plain.frag", "void main\t() { gl_FragColor = vec4(1); }");
    write("shaders/own.glsl", "// @reads pixel\nvec3 own(vec4 color) { return color.bgr; }");
    run("fragmill test --init shaders/ && fragmill test --update --prune");
    EXPECT_EQ(listing("golden"), (Names{"shaders/dim.png", "shaders/own.glsl.png", "shaders/plain.png",
                                        "suite.toml", "test-picture.png"}));
    write("shaders/dim.frag", dimming(0.5));
    EXPECT_THAT(sh("fragmill test").out,
                AllOf(HasSubstr("failed shaders/dim"), HasSubstr("2 passed, 1 failed")));
}

TEST_F(SuiteKeepingGl, NoReportIsLostOrMixedWithOtherLines) {
    write("a.frag", kShader);
    write("suite.toml", "case = [{ name = 'a', run = 'render a.frag --size 8x8' }]");
    EXPECT_THAT(sh("fragmill test --junit r --report ./r").err, HasSubstr("two outputs"));
    EXPECT_THAT(sh("fragmill test --junit -").out,
                AllOf(testing::StartsWith("<?xml"), testing::EndsWith("</testsuites>\n")));
    write("blind.toml", "case = [{ name = 'b', run = 'render a.frag --size 8x8', ignore = ['0,0,8x8'] }]");
    EXPECT_THAT(sh("fragmill test blind.toml --update").out,
                AllOf(HasSubstr("every pixel is ignored"), HasSubstr("1 failed")));
}

TEST_F(SuiteKeepingGl, ForgivenPixelsAreCounted) {
    save("a.png", flat({3, 2}, {1, 0, 0, 0}));
    save("b.png", flat({3, 2}, {0, 1, 0, 0}));
    EXPECT_EQ(run("fragmill compare a.png b.png --ignore-invisible"),
              "ok: 6 of 6 pixels differ, and are forgiven\n");
    EXPECT_THAT(run("fragmill compare a.png b.png --ignore-invisible --json"),
                HasSubstr("\"forgiven_pixels\":6"));
}

TEST_F(SuiteKeepingGl, InitMakesACaseForEachShader) {
    for (const char* name : {"shaders/a.frag", "shaders/deep/b c:d.frag", "shaders/a.glsl"})
        write(name, kShader);
    write("shaders/noise.glsl", "float noise() { return 4.; }");
    run("fragmill test --init shaders/ && fragmill test --update && fragmill test");
    EXPECT_EQ(listing("golden"),
              (Names{"shaders/a.glsl.png", "shaders/a.png", "shaders/deep/b c:d.png", "suite.toml"}));
    EXPECT_EQ(sh("fragmill test --init shaders/").status, 2);
    EXPECT_EQ(run("for k in 1 2 3; do fragmill test --shard $k/3 --json; done | sort"),
              run("fragmill test --json -j 1 | sort"));
    write("none.toml", "case = [{ each = 'shaders/*.vert', run = 'render {file}' }]");
    EXPECT_THAT(sh("fragmill test none.toml").err, HasSubstr("'shaders/*.vert' matches no file"));
}

TEST_F(SuiteKeepingGl, PruneDeletesOnlyGoldensThatNothingUses) {
    write("s.frag", kShader);
    save("photo.png", noise({4, 4}));
    write("suite.toml",
          "case = [{ name = 'old', run = 'render s.frag' }, { name = 'input', run = 'render s.frag' }]");
    write("more/suite.toml", "case = [{ name = 'theirs', run = 'render ../s.frag' }]");
    run("fragmill test --update && fragmill test more --update && cp old.png old.actual.png");
    write("suite.toml", "case = [{ name = 'new', run = 'apply input.png -f invert' }]");
    EXPECT_EQ(sh("fragmill test --update").err,
              "fragmill: warning: no case uses the golden old.png; --prune deletes it\n");
    EXPECT_THAT(run("fragmill test --prune"), HasSubstr("pruned old.png"));
    EXPECT_EQ(listing("."), (Names{"input.png", "more/suite.toml", "more/theirs.png", "new.png",
                                   "old.actual.png", "photo.png", "s.frag", "suite.toml"}));
}

TEST_F(SuiteKeepingGl, WarningsStayWithTheirCase) {
    write("s.frag", "uniform float gain; void main() { gl_FragColor = vec4(gain, 0, 0, 1); }");
    write("suite.toml",
          "case = [{ name = 'unset', run = 'render s.frag --size 2x2' }, { name = 'set', run = 'render "
          "s.frag:1 --size 2x2' }]");
    run("fragmill test --update");
    EXPECT_EQ(sh("fragmill test --junit j.xml --report r.html").err,
              "fragmill: warning: unset: s.frag: nothing sets gain, so it is zero\n");
    for (const char* report : {"j.xml", "r.html"}) EXPECT_THAT(read(report), HasSubstr("nothing sets gain"));
    EXPECT_THAT(run("fragmill test --json"),
                AllOf(HasSubstr(R"("warnings":["s.frag: nothing sets gain)"), HasSubstr(R"("warnings":[])")));
    EXPECT_THAT(sh("fragmill test --strict").out,
                AllOf(HasSubstr("failed unset: 1 warning"), HasSubstr("1 passed, 1 failed")));
}

TEST_F(SuiteKeepingGl, AWatchSurvivesAnErrorInAnInclude) {
    write("s.frag", "#include \"c.glsl\"\nvoid main() { gl_FragColor = C; }");
    write("c.glsl", "#define C oops");
    const std::string waitFor =
        "for i in $(seq 300); do [ $(grep -c watching log) = {} ] && break; sleep 0.1; done; ";
    run("touch log; fragmill render s.frag --size 2x2 -o a.png --watch 2>log & " +
        fmt::format(fmt::runtime(waitFor), 1) + "echo '#define C vec4(1)' > c.glsl; " +
        fmt::format(fmt::runtime(waitFor), 2) + "pkill -P $!; kill $!; true");
    EXPECT_THAT(read("log"), HasSubstr("'oops'"));
    EXPECT_TRUE(hasColor(readAnimation("a.png").frames.at(0), 0, 0, {1, 1, 1, 1}, 0));
}

TEST_F(SuiteKeepingGl, AntialiasingAndInvisibleColourCanBeForgiven) {
    const auto disc = [](double centre) {
        Image image({24, 24}, Depth::Bits8);
        for (int i = 0; i < 24 * 24; ++i) {
            const double level =
                std::clamp(8 - std::hypot(i % 24 - centre, std::floor(i / 24.0) - 12), 0.0, 1.0);
            image.setPixel(i % 24, i / 24, {level, level, level, 1});
        }
        return image;
    };
    Image spotted = disc(12);
    spotted.setPixel(12, 12, {0.9, 0.9, 0.9, 1});
    save("disc.png", disc(12));
    save("shifted.png", disc(12.3));
    save("moved.png", disc(15));
    save("spotted.png", spotted);
    save("clear-red.png", flat({2, 2}, {1, 0, 0, 0}));
    save("clear-blue.png", flat({2, 2}, {0, 0, 1, 0}));
    const std::vector<std::pair<std::string, int>> cases{
        {"disc.png shifted.png", 1},
        {"disc.png shifted.png --ignore-antialiasing", 0},
        {"disc.png moved.png --ignore-antialiasing", 1},
        {"disc.png spotted.png --ignore-antialiasing --ignore-invisible", 1},
        {"clear-red.png clear-blue.png", 1},
        {"clear-red.png clear-blue.png --ignore-invisible", 0}};
    for (const auto& [arguments, status] : cases)
        EXPECT_EQ(sh("fragmill compare " + arguments).status, status) << arguments;
    write("suite.toml", "ignore_antialiasing = true\ncase = [{ name = 'disc', run = 'apply shifted.png' }]");
    run("fragmill test");
}

}  // namespace
}  // namespace fragmill::test
