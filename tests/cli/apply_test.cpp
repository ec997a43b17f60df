#include "cli/progress.h"
#include "tests/cli/json_lines.h"
#include "tests/reference/filters.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

class Apply : public Sandbox {
protected:
    static void saveMany(int count, Size size = {16, 9}) {
        const Bytes file = encoded(noise(size), "png");
        for (int i = 0; i < count; ++i) write(fmt::format("in/{:02}.png", i), asText(file));
    }

    static void expectAllWhole(const Path& folder, Size size) {
        for (const std::string& name : listing(folder)) {
            EXPECT_EQ(readImage(folder / name).size(), size) << name;
        }
    }
};

TEST_F(Apply, DoesTheMainJobSilentlyAndRepeatably) {
    const Outcome run =
        sh("for out in a b; do fragmill apply $SOURCE/test_images/dusk.jpg -f crop:90x70 -f vignette -f "
           "sepia -o new/$out.png; done");
    EXPECT_EQ(run.status, 0);
    EXPECT_EQ(run.out + run.err, "");
    const Image input = reference::crop(readImage(FRAGMILL_SOURCE "/test_images/dusk.jpg"), {0, 0, 90, 70});
    // A level of rounding in each of two steps.
    EXPECT_TRUE(
        isWithin(2, reference::sepia(reference::vignette(input, 0.5, 0.75, 0.45, false), 0.75, {1.2, 1, 0.8}),
                 readImage("new/a.png")));
    EXPECT_EQ(read("new/a.png"), read("new/b.png"));
}

TEST_F(Apply, WorksInAPipeAndKeepsOrChangesDepth) {
    const Image deep = noise({9, 5}, Depth::Bits16, Alpha::Varied);
    save("in.png", deep);
    EXPECT_TRUE(isIdentical(
        deep,
        decoded(asBytes(
            sh("cat in.png | fragmill apply - -f invert -o - | fragmill apply - -f invert -o -").out))));
    EXPECT_EQ(decoded(asBytes(sh("fragmill apply in.png --depth 8 -o -").out)).depth(), Depth::Bits8);
    EXPECT_THAT(sh("fragmill apply in.png --format jpg -o -").out, StartsWith("\xFF\xD8"));
}

TEST_F(Apply, ABadFileIsNamedAndTheRestGoOn) {
    saveMany(3);
    write("in/01.png", read("in/00.png").substr(0, 100));
    write("in/phone.jpg", "FUJIFILMCCD-RAW");
    write("in/notes.txt", "hello");
    write("in/._00.png", "resource fork");
    const Outcome run = sh("fragmill apply in -f sepia -o out --json");
    EXPECT_EQ(run.status, 1);
    EXPECT_THAT(listing("out"), ElementsAre("00.png", "02.png"));
    EXPECT_THAT(run.err, AllOf(HasSubstr("in/01.png: the PNG is truncated"),
                               HasSubstr("in/phone.jpg: fragmill does not read camera raw"),
                               HasSubstr("2 files written, 2 failed, 2 passed over")));
    const auto lines = jsonLines(run.out);
    ASSERT_EQ(lines.size(), 4);
    EXPECT_EQ(lines[0].dump(),
              R"({"height":9,"input":"in/00.png","output":"out/00.png","status":"ok","width":16})");
    EXPECT_EQ(lines[1]["status"], "failed");
}

TEST_F(Apply, AnyNameWorksAndStaysText) {
    const std::vector<std::string> names{"-dash",       "a b",  "new\nline", "{name}",
                                         "\x1b[31mred", "写真", "\xE9latin"};
    for (const std::string& name : names) save("in/" + name + ".JPG", noise({8, 8}));
    const Outcome run = sh("find in -type f -print0 | fragmill apply --files-from - -0 -o out --json");
    EXPECT_EQ(run.status, 0);
    EXPECT_EQ(jsonLines(run.out).size(), names.size());
    for (const std::string& name : names) EXPECT_TRUE(identityOf("out/" + name + ".png"));
    EXPECT_THAT(sh("fragmill apply in -o plan --dry-run").out,
                AllOf(HasSubstr("in/\\x1b[31mred.JPG -> "), HasSubstr("new\\nline.png\n")));
    EXPECT_FALSE(identityOf("plan"));
}

TEST_F(Apply, NothingIsWrittenIfTheRunCannotStart) {
    saveMany(2);
    save("in/00.jpg", noise({8, 8}));
    write("bad.frag", "void main() { oops; }");
    for (const char* arguments :
         {"in -o out", "in/*.png -f bad.frag -o out", "in/*.png -f sepia --device 99 -o out",
          "in/00.png -o out/a.xyz", "in/00.png --json -o -"}) {
        const Outcome run = sh(fmt::format("fragmill apply {}", arguments));
        EXPECT_EQ(run.status, 2) << arguments;
        EXPECT_EQ(run.out, "");
        EXPECT_FALSE(identityOf("out")) << arguments;
    }
}

TEST_F(Apply, OverwritesAnInputOnlyInPlace) {
    saveMany(1);
    save("mask.png", noise({2, 2}));
    write("s.frag", "uniform sampler2D mask; void main() { gl_FragColor = texture2D(mask, vec2(0)); }");
    const Image before = readImage("in/00.png");
    EXPECT_EQ(sh("fragmill apply in -f invert -o in").status, 2);
    EXPECT_EQ(sh("fragmill apply - -f invert -o in/00.png < in/00.png").status, 2);
    EXPECT_EQ(sh("fragmill apply in/00.png -f s.frag:mask=mask.png -o mask.png").status, 2);
    EXPECT_EQ(sh("fragmill apply in -f invert --in-place").status, 0);
    EXPECT_TRUE(isIdentical(reference::invert(before), readImage("in/00.png")));
}

TEST_F(Apply, InPlaceLosesNothingButWhatWasAskedFor) {
    saveMany(1);
    ASSERT_EQ(
        sh("fragmill apply in/00.png --quality 100 -o in/exact.webp && fragmill apply in --in-place").status,
        0);
    EXPECT_TRUE(isIdentical(readImage("in/00.png"), readImage("in/exact.webp")));
    write("in/exact.png", "unrelated");
    EXPECT_EQ(sh("fragmill apply in/exact.webp --in-place --format png").status, 2);
}

TEST_F(Apply, ResumesWithResultsBesideTheInputsAndWithFramesMissing) {
    saveMany(6);
    EXPECT_EQ(sh("for k in 1 2 3 1; do fragmill apply in -o 'in/{name}-s.png' --shard $k/3 --skip-existing "
                 "|| exit; done")
                  .status,
              0);
    EXPECT_EQ(listing("in").size(), 12);
    sh("for pass in 1 2; do rm -f f/0001.png; fragmill apply in/00.png --frames 3 -o 'f/{frame}.png' "
       "--skip-existing; done");
    EXPECT_EQ(listing("f").size(), 3);
}

TEST_F(Apply, ResumesAndAWorkerCompilesOnce) {
    saveMany(4);
    write("out/01.png", "mine");
    const Outcome run = sh("fragmill apply in -f vignette -f sepia -o out --skip-existing -v -j 1");
    EXPECT_EQ(read("out/01.png"), "mine");
    EXPECT_THAT(run.err,
                AllOf(HasSubstr("compiled vignette + sepia"), Not(ContainsRegex("compiled.*compiled")),
                      HasSubstr("3 files written, 1 skipped")));
}

TEST_F(Apply, GnuParallelShardsDoEachFileOnce) {
    saveMany(20);
    const Outcome run =
        sh("seq 3 | HOME=$PWD parallel --will-cite fragmill apply in/ -r -f sepia --shard {}/3 -j 1 --json "
           "-o out/");
    EXPECT_EQ(run.status, 0) << run.err;
    EXPECT_EQ(jsonLines(run.out).size(), 20);
    EXPECT_EQ(listing("out").size(), 20);
}

TEST_F(Apply, AFullDiskLeavesTheOldFileWhole) {
    saveMany(2, {200, 200});
    write("out/00.png", "old");
    const Outcome run = sh("ulimit -f 20; fragmill apply in -o out");
    EXPECT_EQ(run.status, 1);
    EXPECT_THAT(run.err, HasSubstr("out/01.png: cannot write: File too large"));
    EXPECT_THAT(listing("out"), ElementsAre("00.png"));
    EXPECT_EQ(read("out/00.png"), "old");
}

TEST_F(Apply, AKillLeavesEveryOutputWholeOrAbsent) {
    saveMany(60, {400, 400});
    for (const char* signal : {"KILL", "INT"}) {
        // The pipe never delivers, so only the signal can end the run. A shell starts jobs with Ctrl-C
        // ignored.
        const Outcome run = sh(fmt::format(R"(mkfifo {0}.pipe
            env --default-signal fragmill apply in {0}.pipe --compression small -o {0} &
            until [ -e {0}/01.png ] || ! kill -0 $!; do sleep 0.002; done
            kill -{0} $!; wait $!)",
                                           signal));
        EXPECT_GT(run.status, 128);
        EXPECT_THAT(listing(signal), testing::Contains("01.png"));
        expectAllWhole(signal, {400, 400});
    }
}

TEST_F(Apply, WarnsOfAnAnimationAndRefusesTooManyPixels) {
    saveMany(1);
    EXPECT_THAT(
        sh("fragmill apply in/00.png -f explode --frames 3 -o a.gif && fragmill apply a.gif -o b.png").err,
        HasSubstr("a.gif: an animation; only its first frame was used"));
    const Outcome run = sh("fragmill apply in/00.png --max-pixels 143 -o c.png");
    EXPECT_EQ(run.status, 1);
    EXPECT_THAT(run.err, HasSubstr("in/00.png: 16x9 is 144 pixels, more than the limit of 143"));
}

TEST(Progress, ShowsRateAndTimeLeft) {
    EXPECT_EQ(cli::progressLine(50, 200, "files", 25),
              "[#####...............] 50/200 files  2.0/s  1:15 left");
}

}  // namespace
}  // namespace fragmill::test
