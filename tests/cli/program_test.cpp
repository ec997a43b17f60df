#include "tests/cli/json_lines.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

using Program = Sandbox;

TEST_F(Program, UsageErrorsExitWith2AndSuggest) {
    const std::vector<std::pair<std::string, std::string>> mistakes{
        {"", "no command was given"},
        {"aply", "did you mean 'apply'?"},
        {"apply a.png --recusive -o b", "did you mean '--recursive'?"},
        {"apply a.png", "say where to write with -o"},
        {"apply a.png --quality 0 -o b.jpg", "--quality: '0' is not a whole number from 1 to 100"},
        {"life a.rle --steps 1e", "such as 1000, 1e6 or 2^20"},
        {"render a.frag --size 0x5 -o b.png", "'0x5' is not a size"},
        {"compare a.png", "ACTUAL is required"}};
    for (const auto& [arguments, message] : mistakes) {
        const Outcome run = sh("fragmill " + arguments);
        EXPECT_EQ(run.status, 2) << arguments;
        EXPECT_EQ(run.out, "");
        EXPECT_THAT(run.err, HasSubstr(message));
    }
}

TEST_F(Program, ColoursErrorsOnATerminalUnlessNoColorIsSet) {
    // util-linux's script runs the command on a pseudo-terminal, and copies what that shows.
    const auto onTerminal = [&](const std::string& environment) {
        return sh("env -u NO_COLOR TERM=xterm " + environment + " script -qc 'fragmill aply' /dev/null").out;
    };
    EXPECT_THAT(onTerminal(""), testing::AllOf(HasSubstr("\x1b[31m"), HasSubstr("did you mean")));
    EXPECT_THAT(onTerminal("NO_COLOR="), HasSubstr("\x1b[31m"));
    EXPECT_THAT(onTerminal("NO_COLOR=1"),
                testing::AllOf(HasSubstr("fragmill: error: unknown"), Not(HasSubstr("\x1b"))));
}

TEST_F(Program, ListsDevicesAndNeverFallsBackFromAChoice) {
    save("a.png", noise({4, 4}));
    const auto devices = jsonLines(sh("fragmill devices --json").out);
    ASSERT_THAT(devices, Not(IsEmpty()));
    bool hasHardware = false;
    for (const auto& device : devices) {
        hasHardware = hasHardware || device.value("kind", "") == "hardware";
        EXPECT_EQ(sh("fragmill apply a.png -f sepia -o b.png --device " + device["index"].dump()).status,
                  device["usable"] ? 0 : 2);
    }
    EXPECT_EQ(sh("FRAGMILL_DEVICE=hardware fragmill apply a.png -f sepia -o b.png").status,
              hasHardware ? 0 : 2);
    EXPECT_EQ(sh("FRAGMILL_DEVICE=99 fragmill apply a.png -f sepia -o b.png --device software").status, 0);
}

TEST_F(Program, WithoutADriverItSaysWhatToInstallAndTheRestWorks) {
    save("a.png", noise({4, 4}));
    write("broken/libEGL.so.1", "");
    for (const char* setting : {"__EGL_VENDOR_LIBRARY_FILENAMES=/absent", "LD_LIBRARY_PATH=broken"}) {
        const Outcome run = sh(fmt::format("{} fragmill apply a.png -f sepia -o b.png", setting));
        EXPECT_EQ(run.status, 2);
        EXPECT_THAT(run.err, HasSubstr("libegl-mesa0 libgl1-mesa-dri"));
        EXPECT_EQ(sh(fmt::format("export {}; fragmill --help && fragmill filters sepia && fragmill filters "
                                 "$SOURCE/examples/shaders/glow.frag && fragmill compare a.png a.png",
                                 setting))
                      .status,
                  0);
    }
}

TEST_F(Program, DescribesFiltersAndShaders) {
    EXPECT_THAT(sh("fragmill filters vignette").out, ContainsRegex("radius=0.75 +float 0..10 +Where"));
    const auto glow = jsonLines(sh("fragmill filters $SOURCE/examples/shaders/glow.frag --json").out).at(0);
    EXPECT_EQ(glow["dialect"], "processing");
    EXPECT_EQ(
        glow["parameters"][0].dump(),
        R"({"default":"6","help":"How far the light spreads, in pixels.","max":64.0,"min":0.0,"name":"radius","type":"float"})");
}

TEST_F(Program, ComparesFilesAndFolders) {
    Image image = noise({12, 12});
    for (const char* path : {"a/same.png", "b/same.png", "a/sub/changed.png", "a/only.png"}) {
        save(path, image);
    }
    image.setPixel(3, 4, {1, 1, 1, 0});
    save("b/sub/changed.png", image);
    EXPECT_EQ(sh("fragmill compare a/same.png b/same.png").out, "ok: identical in 144 pixels\n");
    EXPECT_EQ(sh("fragmill compare a/same.png b/sub/changed.png --ignore 3,4,1x1").status, 0);
    EXPECT_EQ(sh("fragmill compare a/same.png absent.png").status, 2);
    EXPECT_EQ(sh("fragmill compare a/same.png b/same.png --diff a/same.png").status, 2);

    const Outcome run = sh("fragmill compare a b --json --ssim --diff diffs");
    EXPECT_EQ(run.status, 1);
    const auto lines = jsonLines(run.out);
    ASSERT_EQ(lines.size(), 3);
    EXPECT_EQ(lines[0]["error"], "only on the expected side; b/only.png is missing");
    EXPECT_EQ(lines[1]["ssim"], 1);
    EXPECT_EQ(lines[2]["worst"]["actual"].dump(), "[255.0,255.0,255.0,0.0]");
    EXPECT_THAT(listing("diffs"), ElementsAre("sub/changed.png"));
}

TEST_F(Program, LifeResumesFromItsOwnRle) {
    for (const char* start : {"$SOURCE/examples/life/gun.rle", "--random 0.4 --size 37x21 --rule B36/S23",
                              "--random 0.4 --size 30x30 --edges dead"}) {
        const Outcome run =
            sh(fmt::format("fragmill life {0} --steps 90 -o whole.rle && fragmill life {0} --steps 37 -o - "
                           "--format rle | gzip > part && "
                           "fragmill life part --steps 53 -o rest.rle --json",
                           start));
        EXPECT_THAT(run.out, ContainsRegex("^generation 90, population [0-9]+\n.\"generation\":90,"))
            << run.err;
        EXPECT_EQ(read("whole.rle"), read("rest.rle"));
    }
}

TEST_F(Program, LifeWarnsOfAnRleThatLooksCutOff) {
    write("cut.rle", "x = 3, y = 3\nbo$2b");
    EXPECT_THAT(sh("fragmill life cut.rle --steps 0").err, HasSubstr("is the file cut off?"));
}

TEST_F(Program, LifeDrawsPicturesAsTheFilterDoes) {
    const Image seed = noise({31, 17});
    save("seed.png", seed);
    EXPECT_EQ(sh("fragmill life seed.png --steps 25 --every 10 --style history --scale 2 -f invert -o "
                 "'f/{frame}.png'")
                  .status,
              0);
    EXPECT_THAT(listing("f"), ElementsAre("0000.png", "0001.png", "0002.png", "0003.png"));
    EXPECT_TRUE(isIdentical(filtered(seed, {"life:25:style=history", "resize:62:method=nearest", "invert"}),
                            readImage("f/0003.png")));
    EXPECT_EQ(sh("fragmill life seed.png --steps 25 --every 10 --style history --scale 2 -f invert -o -").out,
              read("f/0000.png") + read("f/0001.png") + read("f/0002.png") + read("f/0003.png"));
    EXPECT_THAT(sh("fragmill life seed.png --steps 4 --every 2 -o one.png").err,
                HasSubstr("3 frames need a name each, as in -o 'one-{frame}.png'"));
    EXPECT_EQ(sh("fragmill life seed.png --steps 1 -o seed.png").status, 2);
}

TEST_F(Program, RenderDrivesTimeDefinesAndThePreviousFrame) {
    write("s.frag",
          "uniform sampler2D ppixels; uniform float time, unset;\n"
          "void main() { gl_FragColor = vec4(time + unset, texture2D(ppixels, vec2(0)).g + STEP, 0, 1); }");
    const Outcome run =
        sh("fragmill render s.frag -D STEP=0.2 --size 3x2 --time 0.2 --fps 5 --frames 3 -v -o out/");
    EXPECT_THAT(run.err,
                AllOf(HasSubstr("s.frag: dialect processing"), HasSubstr("nothing sets unset, so it is zero"),
                      Not(ContainsRegex("warning.*warning"))));
    EXPECT_TRUE(hasColor(readImage("out/s-0000.png"), 2, 1, {0.2, 0.2, 0, 1}));
    EXPECT_TRUE(hasColor(readImage("out/s-0002.png"), 2, 1, {0.6, 0.6, 0, 1}));
}

}  // namespace
}  // namespace fragmill::test
