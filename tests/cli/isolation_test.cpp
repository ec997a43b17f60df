#include "core/codec/common/worker_main.h"
#include "core/codec/common/worker_pool.h"
#include "core/codec/common/worker_protocol.h"
#include "tests/support/images.h"
#include "tests/support/sandbox.h"

namespace fragmill::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

using Isolation = Sandbox;

constexpr ModuleName kTiffModule{"tiff", "TIFF", "libtiff-dev"};

// The error of reading a file through a worker that is a shell script.
std::string errorOfWorker(const std::string& script, const Patience& patience = {}) {
    return errorOf([&] {
        WorkerPool::make({"sh", "-c", script}, patience)
            ->read(kTiffModule, Blob(), {.run = RunContext::silent()});
    });
}

TEST_F(Isolation, AWorkerThatCrashesOrHangsGivesAnError) {
    EXPECT_EQ(errorOfWorker("ulimit -c 0; kill -SEGV $$"),
              "the library for TIFF crashed on this file: it was ended by signal 11");
    const std::string hung = "the library for TIFF hung on this file, and was stopped";
    EXPECT_EQ(errorOfWorker("while :; do :; done", {.busySeconds = 0.1}), hung);
    EXPECT_EQ(errorOfWorker("exec sleep 50", {.idleSeconds = 0.2}), hung);
}

TEST_F(Isolation, ABatchGoesOnAfterItsWorkerDies) {
    for (const char* name : {"in/a.tif", "in/b.tif"}) save(name, noise({8, 8}));
    // The first output is a pipe, so the first file waits with its worker until the pipe is opened.
    const Outcome outcome = sh(R"(mkdir out; mkfifo out/a.png
        fragmill apply in -j 1 -o out/ & job=$!
        below() { for child in $(grep -ls "^PPid:.$1$" /proc/[0-9]*/status | cut -d/ -f3); do echo $child; below $child; done; }
        until [ "$worker" ] || ! kill -0 $job; do
            for child in $(below $job); do grep -qs -e --codec-worker /proc/$child/cmdline && worker=$child; done
        done
        kill -KILL $worker; exec 3<>out/a.png; wait $job)");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("in/a.tif: the library for TIFF crashed on this file"),
                                   HasSubstr("1 file written, 1 failed")));
    EXPECT_TRUE(isIdentical(readImage("in/b.tif"), readImage("out/b.png")));
}

TEST_F(Isolation, PagesComeInAnyOrderAndOutliveTheirSource) {
    const Animation pages{.frames =
                              [] {
                                  std::vector<Image> frames;
                                  frames.push_back(noise({701, 500}, Depth::Bits16, Alpha::Varied, 1));
                                  frames.push_back(noise({5, 3}, Depth::Bits8, Alpha::Varied, 2));
                                  return frames;
                              }(),
                          .durations = {1, 1}};
    const Blob file(encoded(pages, "tif"));
    const auto pool = WorkerPool::make({FRAGMILL_PROGRAM, std::string(kWorkerArgument)});
    const ReadOptions options{.run = RunContext::silent()};

    // A picture that is given up must not disturb the next file.
    pool->read(kTiffModule, file, options)->next().value().picture.nextBand(1);

    std::unique_ptr<FrameSource> source = pool->read(kTiffModule, file, options);
    Frame first = source->next().value();
    Frame second = source->next().value();
    EXPECT_FALSE(source->next().has_value());
    source.reset();
    EXPECT_TRUE(isIdentical(pages.frames[1], std::move(second.picture).whole()));
    EXPECT_TRUE(isIdentical(pages.frames[0], std::move(first.picture).whole()));

    EXPECT_EQ(
        errorOf([&] { pool->read(kTiffModule, file, {.run = options.run.withLimits({.maxPixels = 9})}); }),
        "701x500 is 350500 pixels, more than the limit of 9; raise --max-pixels if that is intended");
}

TEST_F(Isolation, AWorkerEncodesTheSameBytesAsTheProgram) {
    const Image image = noise({701, 500}, Depth::Bits16, Alpha::Varied);
    const auto pool = WorkerPool::make({FRAGMILL_PROGRAM, std::string(kWorkerArgument)});
    MemorySink file;
    const std::unique_ptr<FrameSink> output = pool->write(kTiffModule, {.run = RunContext::silent()}, file);
    output->encode({image.shared()})();
    output->finish();
    EXPECT_TRUE(file.bytes() == encoded(image, "tif"));
}

TEST_F(Isolation, AnEncoderThatCrashesGivesAnErrorAndTheNextFileIsWritten) {
    // The script leaves the worker's process number behind.
    const auto pool = WorkerPool::make(
        {"sh", "-c", fmt::format("echo $$ > worker; exec '{}' {}", FRAGMILL_PROGRAM, kWorkerArgument)});
    const auto writeTiff = [&](ImageStream picture) {
        MemorySink file;
        const std::unique_ptr<FrameSink> output =
            pool->write(kTiffModule, {.run = RunContext::silent()}, file);
        output->encode({std::move(picture)})();
        output->finish();
        return file.take();
    };
    const Image image = noise({8, 8});
    const auto killWorker = [&] {
        run("kill -KILL $(cat worker)");
        return image.shared();
    };
    EXPECT_THAT(errorOf([&] { writeTiff(deferredStream({.size = image.size()}, killWorker)); }),
                HasSubstr("the library for TIFF crashed on this file"));
    EXPECT_TRUE(isIdentical(image, decoded(writeTiff(image.shared()))));
}

TEST_F(Isolation, EveryFieldOfAStructTravels) {
    struct Inner {
        std::optional<std::string> text;
        std::array<double, 2> pair{};
    };
    struct Outer {
        bool flag = false;
        std::vector<Inner> inners;
        std::shared_ptr<const Bytes> shared;
    };
    const Outer sent{true, {{"a", {1, 2}}, {}}, std::make_shared<const Bytes>(Bytes{7, 8})};
    const auto received = Deserializer(Serializer::bytesOf(sent)).next<Outer>();
    EXPECT_TRUE(received.flag);
    ASSERT_EQ(received.inners.size(), 2U);
    EXPECT_EQ(received.inners[0].text, "a");
    EXPECT_THAT(received.inners[0].pair, ElementsAre(1, 2));
    EXPECT_FALSE(received.inners[1].text.has_value());
    EXPECT_THAT(*received.shared, ElementsAre(7, 8));
}

}  // namespace
}  // namespace fragmill::test
