#include <gmock/gmock.h>

#include "tests/cli/json_lines.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class MutationGl : public Sandbox {
protected:
    // Returns "FILE DETECTED/TRIED" for each file, and after it "LINE: CHANGE" for each change that survives.
    [[nodiscard]] std::vector<std::string> outcomeOf(std::string_view flags = "") const {
        std::vector<std::string> lines;
        for (const auto& line : jsonLines(run(fmt::format("fragmill test --mutate --json {}", flags)))) {
            if (!line.contains("mutation")) continue;
            const auto& score = line["mutation"];
            lines.push_back(fmt::format("{} {}/{}", score["file"].get<std::string>(),
                                        score["detected"].dump(), score["tried"].dump()));
            for (const auto& survivor : score["undetected"]) {
                lines.push_back(fmt::format("{}: {}{}", survivor["line"].dump(),
                                            survivor["change"].get<std::string>(),
                                            survivor["reached"].get<bool>() ? "" : ", not reached"));
            }
        }
        return lines;
    }
};

TEST_F(MutationGl, ListsTheChangesThatNoCaseDetects) {
    const std::string shader =
        "uniform float mode;\nvoid main() {\n    vec4 color;\n    color += vec4(0.25, 0.5, 8., 1.);\n    if "
        "(mode > 0.5)\n"
        "        color = -color;  // <b>\n    gl_FragColor = color;\n}\n";
    write("s.frag", shader);
    write("suite.toml", "case = [{ name = 'a', run = 'render s.frag:0 --size 2x2' }]");
    run("fragmill test --update");
    const std::string golden = read("a.png");
    EXPECT_THAT(outcomeOf("--report r.html"),
                ElementsAre("s.frag 5/8", "4: 8 becomes 4", "5: 0.5 becomes 0.25",
                            "6: a minus sign is dropped, not reached"));
    EXPECT_THAT(read("r.html"), AllOf(HasSubstr("5 of 8 changes detected (62%)"),
                                      HasSubstr("color = -color;  // &lt;b&gt;")));
    EXPECT_THAT(listing("."), ElementsAre("a.png", "r.html", "s.frag", "suite.toml"));
    EXPECT_EQ(read("a.png"), golden);
    EXPECT_EQ(read("s.frag"), shader);
    EXPECT_EQ(sh("fragmill test --mutate --update").status, 2);
}

TEST_F(MutationGl, AnyCaseThatRunsAFileMayDetectItsChanges) {
    write("lib.glsl", "float f(float x, float y) {\n    return x * y;\n}");
    write("suite.toml", "prelude = 'lib.glsl'\n[[case]]\nname = 'one'\nrun = 'eval f(3.,1.)'\nexpect = 3\n");
    EXPECT_THAT(run("fragmill test --mutate"),
                HasSubstr("lib.glsl: 0 of 1 change detected (0%)\nlib.glsl:2: not detected: * becomes /\n    "
                          "2 | return x * y;\n"));
    write("suite.toml",
          read("suite.toml") + "[[case]]\nname = 'two'\nrun = 'eval f(3.,2.) -D OTHER'\nexpect = 6\n");
    EXPECT_THAT(outcomeOf(), ElementsAre("lib.glsl 1/1"));
}

TEST_F(MutationGl, ALoopThatAChangeMakesEndlessEnds) {
    write("lib.glsl", "int count(int end) {\n    int n = end;\n    while (n != 0) n -= 2;\n    return n;\n}");
    write("suite.toml",
          "prelude = 'lib.glsl'\ncase = [{ name = 'long', run = 'eval count(6002)', expect = 0 }]");
    EXPECT_THAT(outcomeOf(), ElementsAre("lib.glsl 4/4"));
}

TEST_F(MutationGl, ChangesFilterFilesAndVertexShaders) {
    save("in.png", noise({4, 4}));
    write("dim.glsl", "// @reads pixel\nvec3 dim(vec4 color) {\n    return min(color.rgb, 9.) * 0.5;\n}");
    write("s.vert",
          "attribute vec4 position; varying vec4 shade;\nvoid main() { gl_Position = position; shade = "
          "vec4(0.5); }");
    write("s.frag", "varying vec4 shade; void main() { gl_FragColor = shade; }");
    write("suite.toml",
          "tolerance = 1\ncase = [{ name = 'a', run = 'apply in.png -f dim.glsl' }, { name = 'b', run = "
          "'render "
          "s.frag:vertex=s.vert --size 2x2' }]");
    run("fragmill test --update");
    EXPECT_THAT(outcomeOf(), ElementsAre("dim.glsl 2/3", "3: 9 becomes 4.5", "s.vert 1/1"));
}

}  // namespace
}  // namespace fragmill::test
