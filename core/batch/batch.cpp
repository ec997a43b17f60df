#include "core/batch/batch.h"

#include <atomic>

#include "core/batch/frame_writer.h"
#include "core/codec/reading.h"
#include "core/frames/sources.h"
#include "core/support/error.h"
#include "core/support/remedy.h"
#include "core/system/parallel.h"

namespace fragmill {
namespace {

// Whether a picture can be streamed shows only as it goes, so this allows for one that is held whole:
// decoded, turned upright, on the device, and drawn.
std::int64_t memoryFor(const ImageHeader& header, const Timeline& timeline, int threads) {
    constexpr std::int64_t kCopies = 4;
    const auto pixelBytes = static_cast<std::int64_t>(Image({}, header.depth).bytesPerPixel());
    return kCopies * header.size.area() * pixelBytes * (timeline.isSingle() ? 1 : threads + 1);
}

// The result is empty for an input that can be read only once.
decltype(Playback::reopen) reopenerFor(const Path& path, ReadOptions options, FrameChoice frames) {
    std::error_code ignored;
    if (isStandardStream(path) || !std::filesystem::is_regular_file(path, ignored)) return nullptr;
    options.run = options.run.withWarningsTo(nullptr);  // the first reading gives the same warnings
    return [path, options, frames] { return openInput(path, options, frames); };
}

Played runJob(const Job& job, const Batch& batch, MemoryBudget& budget, int threads,
              const decltype(Playback::progress)& progress) {
    ReadOptions reading = batch.reading;
    reading.isToBeReplaced = job.replacesInput;
    reading.wantsSquarePixels = job.codec != nullptr && !job.codec->isVideo;
    reading.metadata =
        batch.metadata.value_or(job.replacesInput ? MetadataPolicy::NoKnownLocation : MetadataPolicy::None);
    std::shared_ptr<void> reservation;
    std::unique_ptr<FrameSource> source = openInput(job.input.path, reading, batch.frames);
    const Timeline timeline = source->timeline();
    source = mapFrames(std::move(source), [&](ImageStream picture) {
        if (!reservation) reservation = budget.reserve(memoryFor(picture.header, timeline, threads));
        // Only a golden image needs this text, and readers keep it under every policy for that.
        if (reading.metadata == MetadataPolicy::None) picture.header.metadata.renderer.clear();
        return picture;
    });
    if (job.codec == nullptr)
        throw Error(Remedy::ChooseFormat, "{}: fragmill does not write this format", nameOf(job.output));
    EncodeOptions encoding = batch.encoding;
    encoding.threads = threads;
    encoding.metadata = reading.metadata;
    encoding.replacesInput = job.replacesInput;
    FrameWriter writer({.destination = batch.destination,
                        .source = job.input,
                        .run = reading.run,
                        .replacesInput = job.replacesInput,
                        .keepsTime = batch.keepsTimes,
                        .wantsEveryFrame = batch.frames.kind == FrameChoice::Kind::Every},
                       encoding);
    return play(*source, batch.startSequence(), writer,
                {.run = reading.run,
                 .name = nameOf(job.input.path),
                 .threads = threads,
                 .progress = progress,
                 .reopen = reopenerFor(job.input.path, reading, batch.frames)});
}

// The number of files that a job writes. Gives nothing if finding out takes more than the input's header.
std::optional<std::int64_t> countFrames(const Job& job, const Batch& batch) {
    if (batch.frames.kind == FrameChoice::Kind::Held) return batch.frames.count;
    if (!batch.destination.numbersFrames()) return 1;
    if (std::error_code ignored; !std::filesystem::is_regular_file(job.input.path, ignored))
        return std::nullopt;
    try {
        return openFrames(job.input.path, batch.reading).frames->timeline().frameCount;
    } catch (const Error&) {
        return std::nullopt;  // running the job will report it
    }
}

bool isDone(const Job& job, const Batch& batch) {
    const std::optional<std::int64_t> count = countFrames(job, batch);
    if (!count) return false;
    for (std::int64_t frame = 0; frame < *count; ++frame) {
        if (!identityOf(batch.destination.pathFor(job.input, {frame, *count - 1}))) return false;
    }
    return true;
}

}  // namespace

std::unique_ptr<FrameSource> openInput(const Path& path, const ReadOptions& options, FrameChoice frames) {
    std::unique_ptr<FrameSource> source = openFrames(path, options).frames;
    // One frame of a still is that still, which need not be made whole. Of more, it must not replace the
    // file.
    if (frames.kind != FrameChoice::Kind::Held || (frames.count == 1 && source->timeline().isSingle()))
        return source;
    if (options.isToBeReplaced)
        throw Error("{}: replacing it with its first frame would lose the rest; it was left alone",
                    nameOf(path));
    Image first = withFileContext(
        nameOf(path), [&] { return takeFirstFrame(*source, nameOf(path), options.run).picture.whole(); });
    return clockSource(std::move(first), frames.count, options.framesPerSecond);
}

std::vector<Job> takeDoneJobs(std::vector<Job>& jobs, const Batch& batch) {
    const auto firstDone =
        std::stable_partition(jobs.begin(), jobs.end(), [&](const Job& job) { return !isDone(job, batch); });
    std::vector<Job> done(firstDone, jobs.end());
    jobs.erase(firstDone, jobs.end());
    return done;
}

void runBatch(const std::vector<Job>& jobs, const Batch& batch) {
    // Images on standard output must not interleave. Otherwise one spare worker covers the wait for drawing.
    const int cores = batch.encoding.threads;
    const bool isSerial = cores == 1 || batch.destination.isStream();
    const int workers = isSerial ? 1 : cores + 1;

    constexpr std::int64_t kOwnBytes =
        200 * std::int64_t{limits::kMebibyte};  // the program's, the driver's and their pools'
    MemoryBudget budget(availableMemory() - kOwnBytes);
    std::atomic<bool> isDiskFull = false;
    std::size_t reported = 0;
    parallelInOrder(
        jobs.size(), workers,
        [&](std::size_t index) -> JobResult {
            if (isDiskFull) return {.status = JobResult::Status::Abandoned};
            // The last files share out the cores that the other workers no longer need.
            const bool isAmongLast = isSerial || jobs.size() - index < static_cast<std::size_t>(workers);
            try {
                return {.status = JobResult::Status::Written,
                        .played = runJob(jobs[index], batch, budget, isAmongLast ? cores : 1,
                                         jobs.size() == 1 ? batch.progress : nullptr)};
            } catch (const DiskFullError& error) {
                return {.status = isDiskFull.exchange(true) ? JobResult::Status::Abandoned
                                                            : JobResult::Status::Failed,
                        .error = error.message()};
            } catch (const SetupError&) {
                throw;
            } catch (const Error& error) {
                return {.status = JobResult::Status::Failed, .error = error.message()};
            }
        },
        [&](const JobResult& result) { batch.report(jobs[reported++], result); });
}

}  // namespace fragmill
