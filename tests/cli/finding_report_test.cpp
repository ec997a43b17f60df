#include <gmock/gmock.h>

#include "tests/cli/json_lines.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

// What a finding tells beside its line.
namespace fragmill::test {
namespace {

using testing::HasSubstr;

class FindingReportGl : public Sandbox {};

TEST_F(FindingReportGl, ShowsTheSourceLineAndLeavesThePictureVisible) {
    write("s.frag",
          "void main() {\n    float r = sqrt(-gl_FragCoord.x);  // <b>\n    gl_FragColor = vec4(r > 0., 0.4, "
          "0, 1);\n}");
    write("suite.toml", "case = [{ name = 'a', run = 'render s.frag --size 48x48' }]");
    EXPECT_EQ(sh("fragmill test --check --report r.html --artifacts out").status, 1);
    EXPECT_THAT(read("r.html"), HasSubstr("2 |     float r = sqrt(-gl_FragCoord.x);  // &lt;b&gt;"));
    const Image marked = readImage("out/a.findings.png");
    const Image actual = readImage("out/a.actual.png");
    int kept = 0;
    for (int i = 0; i < 48 * 48; ++i)
        kept += marked.pixel(i % 48, i / 48) == actual.pixel(i % 48, i / 48) ? 1 : 0;
    EXPECT_GT(kept, 48 * 48 * 3 / 4);
    EXPECT_TRUE(hasColor(marked, 0, 20, {1, 0, 1, 1}, 0));
    EXPECT_TRUE(hasColor(marked, 12, 12, {1, 0, 1, 1}, 0));
}

TEST_F(FindingReportGl, NamesTheUnsetUniformThatItStemsFrom) {
    write("s.frag",
          "uniform float gain, size, a, b;\nvoid main() {\n    float r = log(size);\n    float g = sqrt(-1. "
          "- gain);\n"
          "    float m = log(a * b);\n    gl_FragColor = vec4(r > 0., g > 0., m > 0., 1);\n}");
    std::map<int, std::string> causes;
    for (const auto& line : jsonLines(sh("fragmill render s.frag --size 2x2 --check --json -o a.png").out)) {
        if (line.contains("finding"))
            causes[line["finding"]["line"]] = line["finding"].value("unset", nlohmann::json()).dump();
    }
    using testing::Pair;
    EXPECT_THAT(causes,
                testing::ElementsAre(Pair(3, R"(["size"])"), Pair(4, "null"), Pair(5, R"(["a","b"])")));
    EXPECT_THAT(sh("fragmill render s.frag --size 2x2 --check -o a.png").err,
                HasSubstr("; it stems from size, which is zero because nothing sets it"));
}

}  // namespace
}  // namespace fragmill::test
