#pragma once

#include <functional>

#include "core/batch/plan.h"
#include "core/image/codec_options.h"

namespace fragmill {

struct JobResult {
    enum class Status { Written, Skipped, Failed };

    Status status = Status::Failed;
    Size size;
    std::string error;
};

// Runs one job, which returns the size that it wrote. An Error becomes its result, unless it is a SetupError.
JobResult attemptJob(const std::function<Size()>& job);

// How one batch treats its images. `prepare` and `draw` run on the calling thread, which may own a GL
// context.
struct BatchWork {
    std::function<void()> prepare;  // overlaps the first decodes; if it throws, nothing is written
    std::function<Image(Image)> draw;
    std::function<void(const Job&, const JobResult&)> report;  // in the jobs' order, one at a time
    EncodeOptions encoding;                                    // its threads are the whole batch's
    std::int64_t maxPixels = limits::kDefaultMaxPixels;
};

// Decodes and encodes on worker threads, each holding one image at a time, so memory stays flat.
// A job that fails is reported and the others go on; a SetupError stops them all.
void runBatch(const std::vector<Job>& jobs, const BatchWork& work);

}  // namespace fragmill
