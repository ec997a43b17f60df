#include "cli/batch_report.h"
#include "cli/shared_flags.h"
#include "core/image/codec.h"
#include "core/support/error.h"

namespace fragmill::cli {
namespace {

class ApplyCommand final : public DrawingCommand {
public:
    [[nodiscard]] CommandInfo info() const override {
        return {"apply",
                "Filter or convert images and folders",
                {"fragmill apply photo.jpg -f vignette -f sepia -o old.png",
                 "fragmill apply photos/ -r -f resize:1600 -f sharpen --format jpg -o out/",
                 "fragmill apply photos/ -f blur:4 -o 'out/{name}-soft.{ext}'"}};
    }

    Flags pictureFlags() override {
        return Flags{{"INPUT", "", "Images or folders; - is standard input", appendText(named_),
                      Flag::Count::Many}} +
               steps_.flags() + time_.flags();
    }

    Flags flags(Session& session) override {
        const Flags batch{
            {"-r,--recursive", "", "Enter subfolders, and mirror them in the output", turnOn(recurses_)},
            {"--files-from", "LIST", "Also take inputs from this file, one to a line; - is standard input",
             storeText(list_)},
            {"-0,--null", "", "The list's names end in NUL, as from find -print0", turnOn(listUsesNul_)},
            {"--in-place", "", "Let a result replace its own input; without -o, every one does",
             turnOn(inPlace_)},
            {"--skip-existing", "", "Leave out inputs whose output exists, to resume a run",
             turnOn(skipsExisting_)},
            {"--shard", "K/N", "Do only part K of N, the same part on every machine",
             storeParsed(shard_, Shard::parse)},
            {"-n,--dry-run", "", "Print the plan and write nothing", turnOn(isDryRun_)},
        };
        return pictureFlags() +
               output_.flags(
                   "A file, a folder/, a template with {dir} {name} {ext} {frame}, or - for standard "
                   "output") +
               batch + session.deviceFlags();
    }

    std::vector<Path> draw(Session& session, FrameSink& sink) override {
        if (named_.size() != 1) throw SetupError("a case draws one input, not {}", named_.size());
        const Recipe recipe = makeRecipe();
        time_.drawFrames(session, recipe, readImage(named_.front(), steps_.options.maxPixels), sink);
        std::vector<Path> files = recipe.files();
        files.push_back(named_.front());
        return files;
    }

    ExitStatus run(Session& session) override {
        const Recipe recipe = makeRecipe();
        const std::vector<Path> named = namedInputs();
        const Destination destination = destinationFor(session, named);
        Inputs inputs =
            findInputs(named, recurses_ ? Recursion::Yes : Recursion::No, identityOf(destination.root()));
        if (skipsExisting_) leaveOutEarlierResults(inputs.files, destination);

        std::vector<Job> jobs = plan(inputs, destination, recipe);
        const auto done = std::stable_partition(jobs.begin(), jobs.end(),
                                                [&](const Job& job) { return !isDone(job, destination); });
        BatchReport report(session, inputs, static_cast<std::size_t>(done - jobs.begin()));
        for (auto job = done; job != jobs.end(); ++job) {
            report.add(*job, {.status = JobResult::Status::Skipped});
        }
        jobs.erase(done, jobs.end());

        if (isDryRun_) {
            for (const Job& job : jobs) report.planned(job);
            return inputs.problems.empty() ? ExitStatus::Success : ExitStatus::Failure;
        }
        if (time_.frames == 1) {
            runStills(session, recipe, jobs, report);
        } else {
            for (const Job& job : jobs) report.add(job, runAnimation(session, recipe, job, destination));
        }
        return report.finish();
    }

private:
    [[nodiscard]] Recipe makeRecipe() const {
        Recipe recipe(steps_.options);
        steps_.addTo(recipe);
        return recipe;
    }

    [[nodiscard]] std::vector<Path> namedInputs() const {
        if (named_.empty() && !list_) {
            throw SetupError("name an image or a folder to read; see 'fragmill apply --help'");
        }
        std::vector<Path> named = named_;
        if (!list_) return named;
        if (isStandardStream(*list_) && std::any_of(named.begin(), named.end(), isStandardStream)) {
            throw SetupError("standard input cannot be both the list and an image");
        }
        for (Path& path : readFileList(*list_, listUsesNul_ ? ListSeparator::Nul : ListSeparator::Line)) {
            named.push_back(std::move(path));
        }
        return named;
    }

    [[nodiscard]] Destination destinationFor(const Session& session, const std::vector<Path>& named) const {
        if (inPlace_ && time_.frames > 1) throw SetupError("--in-place cannot be combined with --frames");
        if (inPlace_ && !output_.output) return Destination::inPlace(output_.format);
        const bool isSingle = !list_ && named.size() == 1 && !isFolder(named.front());
        Destination destination = output_.destination(
            session, isSingle ? Destination::Load::OneInput : Destination::Load::SeveralInputs);
        if (destination.isFolder() && hasImageExtension(destination.root()) &&
            !isFolder(destination.root())) {
            log::warn("{}: there can be several inputs, so this is taken as a folder",
                      nameOf(destination.root()));
        }
        return destination;
    }

    // Every shard plans every job, so that a clash between two shards' files is caught too.
    [[nodiscard]] std::vector<Job> plan(const Inputs& inputs, const Destination& destination,
                                        const Recipe& recipe) const {
        std::vector<Job> jobs =
            planJobs(inputs.files, destination, inPlace_ ? Overwrite::OwnInput : Overwrite::NeverAnInput,
                     time_.frames - 1);
        const InputGuard guard(recipe.files());
        for (const Job& job : jobs) {
            if (!inPlace_) guard.check(job.output);
        }
        std::erase_if(jobs, [&](const Job& job) { return !shard_.holds(job.input); });
        return jobs;
    }

    [[nodiscard]] bool isDone(const Job& job, const Destination& destination) const {
        for (int frame = 0; skipsExisting_ && frame < time_.frames; ++frame) {
            if (!identityOf(destination.pathFor(job.input, {frame, time_.frames - 1}))) return false;
        }
        return skipsExisting_;
    }

    void runStills(Session& session, const Recipe& recipe, const std::vector<Job>& jobs,
                   BatchReport& report) const {
        Executor* executor = nullptr;
        runBatch(
            jobs,
            {.prepare = [&] { executor = recipe.needsGl() && !jobs.empty() ? &session.executor() : nullptr; },
             .draw =
                 [&](Image image) {
                     Frame frame{.seconds = time_.seconds, .framesPerSecond = time_.framesPerSecond};
                     return recipe.apply(executor, std::move(image), frame);
                 },
             .report = [&](const Job& job, const JobResult& result) { report.add(job, result); },
             .encoding = output_.encoding,
             .maxPixels = steps_.options.maxPixels});
    }

    JobResult runAnimation(Session& session, const Recipe& recipe, const Job& job,
                           const Destination& destination) const {
        return attemptJob([&] {
            FrameWriter writer(destination, {job.input, time_.frames, time_.framesPerSecond},
                               output_.encoding, InputGuard(recipe.files()));
            time_.drawFrames(session, recipe, readImage(job.input.path, steps_.options.maxPixels), writer);
            writer.finish();
            return writer.frameSize();
        });
    }

    std::vector<Path> named_;
    StepFlags steps_;
    TimeFlags time_;
    OutputFlags output_;
    std::optional<Path> list_;
    Shard shard_;
    bool recurses_ = false;
    bool listUsesNul_ = false;
    bool inPlace_ = false;
    bool skipsExisting_ = false;
    bool isDryRun_ = false;
};

}  // namespace

std::unique_ptr<DrawingCommand> makeApplyCommand() {
    return std::make_unique<ApplyCommand>();
}

}  // namespace fragmill::cli
