#include "core/batch/runner.h"

#include "core/batch/draw_queue.h"
#include "core/image/codec.h"
#include "core/support/error.h"
#include "core/support/parallel.h"

namespace fragmill {
namespace {

JobResult runJob(const Job& job, const BatchWork& work, const EncodeOptions& encoding,
                 const std::function<Image(Image)>& draw) {
    return attemptJob([&] {
        Image image = readImage(job.input.path, work.maxPixels,
                                job.replacesInput ? OnAnimation::Fail : OnAnimation::Warn);
        if (!job.format) {
            throw Error("{}: fragmill does not write this format; choose one with --format",
                        nameOf(job.output));
        }
        image = about(nameOf(job.input.path), [&] { return draw(std::move(image)); });
        writeImage(image, job.output, *job.format, encoding,
                   job.replacesInput ? Durability::OnDisk : Durability::Cached);
        return image.size();
    });
}

}  // namespace

JobResult attemptJob(const std::function<Size()>& job) {
    try {
        return {.status = JobResult::Status::Written, .size = job()};
    } catch (const SetupError&) {
        throw;
    } catch (const Error& error) {
        return {.status = JobResult::Status::Failed, .error = error.what()};
    }
}

void runBatch(const std::vector<Job>& jobs, const BatchWork& work) {
    // Images on standard output must not interleave. Otherwise one spare worker covers the wait for drawing.
    const int cores = work.encoding.threads;
    const bool isSerial = cores == 1 || (!jobs.empty() && isStandardStream(jobs.front().output));
    const int workers = isSerial ? 1 : cores + 1;

    DrawQueue queue;
    std::exception_ptr notPrepared;
    const std::function<Image(Image)> draw = [&](Image image) {
        return queue.call([&] {
            if (notPrepared) throw SetupError("stopped");
            return work.draw(std::move(image));
        });
    };
    const auto runAll = [&] {
        std::size_t reported = 0;
        parallelInOrder(
            jobs.size(), workers,
            [&](std::size_t index) {
                // The last files share out the cores that the other workers no longer need.
                EncodeOptions encoding = work.encoding;
                if (!isSerial && jobs.size() - index >= static_cast<std::size_t>(workers)) {
                    encoding.threads = 1;
                }
                return runJob(jobs[index], work, encoding, draw);
            },
            [&](const JobResult& result) { work.report(jobs[reported++], result); });
    };
    std::future<void> finished = std::async(std::launch::async, [&] {
        const std::unique_ptr<DrawQueue, void (*)(DrawQueue*)> closer(
            &queue, [](DrawQueue* served) { served->close(); });
        runAll();
    });

    try {
        work.prepare();
    } catch (...) {
        notPrepared = std::current_exception();
    }
    queue.serve();
    if (notPrepared) std::rethrow_exception(notPrepared);
    finished.get();
}

}  // namespace fragmill
