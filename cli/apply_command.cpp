#include <set>

#include "cli/batch_report.h"
#include "cli/checking.h"
#include "cli/shared_flags.h"
#include "core/codec/codec_table.h"
#include "core/color/conversion.h"
#include "core/support/error.h"
#include "core/support/text.h"

namespace fragmill::cli {
namespace {

constexpr auto kMetadataNames = enumNames<MetadataPolicy>({{"none", MetadataPolicy::None},
                                                           {"no-location", MetadataPolicy::NoLocation},
                                                           {"all", MetadataPolicy::All}});

// With no step, a user may expect only the metadata to change, as it does in a JPEG.
void warnOfEncodingAgain(const std::vector<Job>& jobs, const RunContext& context) {
    for (const Job& job : jobs) {
        const bool mayLose = job.replacesInput && job.codec != nullptr && job.codec->takes.quality &&
                             job.codec->rewrite == nullptr;
        if (!mayLose) continue;
        context.warnOnce(fmt::format("{} again", job.codec->name),
                         "{}: {} is encoded again even with no step, so a lossy file loses some detail",
                         nameOf(job.input.path), job.codec->name);
    }
}

class ApplyCommand final : public DrawingCommand {
public:
    [[nodiscard]] CommandInfo info() const override {
        return {"apply",
                "Filter or convert images, folders, animations and video",
                {"fragmill apply photo.jpg -f vignette -f sepia -o old.png",
                 "fragmill apply photos/ -r -f resize:1600 -f sharpen --format jpg -o out/",
                 "fragmill apply photos/ -f blur:4 -o 'out/{name}-soft.{ext}'",
                 "fragmill apply cat.gif -f resize:240 -o cat.webp",
                 "fragmill apply clip.mp4 -f glow.frag -o glowing.mp4"}};
    }

    Flags pictureFlags() override {
        return Flags{{"INPUT", "",
                      "Images, videos or folders; - is standard input, which may be a stream of frames",
                      appendText(named_), Flag::Count::Many}} +
               stepFlags(recipe_, limits_) + time_.flags() +
               Flags{{"--profile", "PROFILE", "Convert the colours on reading: to srgb, or to an ICC file",
                      storeText(profile_)}};
    }

    Flags flags(Session& session) override {
        const Flags batch{
            {"-r,--recursive", "", "Enter subfolders, and mirror them in the output", turnOn(recurses_)},
            {"--files-from", "LIST", "Also take inputs from this file, one to a line; - is standard input",
             storeText(list_)},
            {"-0,--null", "", "The list's names end in NUL, as from find -print0", turnOn(listUsesNul_)},
            {"--in-place", "", "Let a result replace its own input; without -o, every one does",
             turnOn(inPlace_)},
            choiceFlag("--metadata", kMetadataNames,
                       "What to keep of EXIF, XMP, IPTC and text [none, or all but known places for a "
                       "file that replaces itself]",
                       metadata_),
            {"--keep-times", "", "Give each output its input's modification time", turnOn(keepsTimes_)},
            {"--skip-existing", "", "Leave out inputs whose output exists, to resume a run",
             turnOn(skipsExisting_)},
            {"--shard", "K/N", "Do only part K of N, the same part on every machine",
             storeParsed(shard_, Shard::parse)},
            {"-n,--dry-run", "", "Print the plan and write nothing", turnOn(isDryRun_)},
        };
        return pictureFlags() + check_.flags() +
               output_.flags(
                   "A file, a folder/, a template with {dir} {name} {ext} {frame}, or - for standard "
                   "output") +
               batch + session.deviceFlags();
    }

    [[nodiscard]] bool wantsEveryFrame() const override {
        return time_.frames.kind == FrameChoice::Kind::Every;
    }

    [[nodiscard]] std::optional<Path> filteredInput() const override {
        return recipe_.steps.empty() || named_.empty() ? std::nullopt : std::optional(named_.front());
    }

    glsl::Environment* environment() override { return &recipe_.environment; }

    void draw(Session& session, const RunContext& context, FrameSink& sink,
              const std::shared_ptr<shader_check::Inspection>& inspection) override {
        if (named_.size() != 1) throw SetupError("a case draws one input, not {}", named_.size());
        const Renderer renderer(Recipe(recipe_, context.withLimits(limits_)), session.device(), inspection);
        play(*openInput(named_.front(), reading(renderer.recipe()), time_.frames),
             renderer.startSequence(time_.start), sink, {.run = context, .name = nameOf(named_.front())});
    }

    ExitStatus run(Session& session) override {
        const RunContext context = session.context.withLimits(limits_);
        const std::shared_ptr<shader_check::Inspection> inspection = check_.start();
        const Renderer renderer(Recipe(recipe_, context), session.device(), inspection);
        const std::vector<Path> named = namedInputs(context);
        const Destination destination = destinationFor(session, named);
        Inputs inputs =
            findInputs(named, recurses_ ? Recursion::Yes : Recursion::No, identityOf(destination.root()));
        if (skipsExisting_) leaveOutEarlierResults(inputs.files, destination);
        // The profile is read before the plan is made, so that the plan protects it.
        const ReadOptions readOptions = reading(renderer.recipe());
        std::vector<Job> jobs =
            planBatch({.inputs = inputs.files,

                       .destination = destination,
                       .overwrite = inPlace_ ? Overwrite::OwnInput : Overwrite::NeverAnInput,
                       .lastFrame = time_.frames.lastHeld(),
                       .shard = shard_},
                      context);

        warnOfIdleFlags(session.given, renderer.recipe(), inputs, jobs);
        if (renderer.recipe().entries().empty() && !profile_ && !output_.quality)
            warnOfEncodingAgain(jobs, context);

        Progress frames({}, "frames");
        Batch batch{.destination = destination,
                    .reading = readOptions,
                    .metadata = metadata_,
                    .keepsTimes = keepsTimes_,
                    .frames = time_.frames,
                    .encoding = output_.encoding(recipe_, context),
                    .startSequence = [&] { return renderer.startSequence(time_.start); },
                    .progress = frames.counter()};
        const std::vector<Job> done = skipsExisting_ ? takeDoneJobs(jobs, batch) : std::vector<Job>{};

        BatchReport report(session, inputs, jobs.size());
        for (const Job& job : done) report.add(job, {.status = JobResult::Status::Skipped});
        if (isDryRun_) {
            for (const Job& job : jobs) report.planned(job);
            return inputs.problems.empty() ? ExitStatus::Success : ExitStatus::Failure;
        }
        batch.report = [&](const Job& job, const JobResult& result) { report.add(job, result); };
        runBatch(jobs, batch);
        return reportFindings(session, inspection.get(), destination.isStream(), report.finish());
    }

private:
    [[nodiscard]] ReadOptions reading(const Recipe& recipe) const {
        ReadOptions options{.run = recipe.run(), .framesPerSecond = time_.framesPerSecond};
        options.shrinkFactor = [&recipe](Size input) { return recipe.shrinkFactor(input); };
        if (profile_)
            options.profile = toLower(*profile_) == "srgb"
                                  ? Bytes{}
                                  : orAbortRun([&] { return readTargetProfile(*profile_, recipe.run()); });
        return options;
    }

    void warnOfIdleFlags(const GivenFlags& given, const Recipe& recipe, const Inputs& inputs,
                         const std::vector<Job>& jobs) const {
        if (jobs.empty()) return;
        const auto noJob = [&](auto test) { return std::none_of(jobs.begin(), jobs.end(), test); };
        std::set<const Codec*> written;
        for (const Job& job : jobs) written.insert(job.codec);
        given.warnOfEncoding(written);
        given.warnOfDrawing(recipe);
        for (const char* flag : {"--device", "--texture-limit"})
            given.warnIf(!recipe.needsGl(), flag, "no step needs the device");
        given.warnIf(!inputs.namedAFolder, "--recursive", "no input is a folder");
        given.warnIf(!list_, "--null", "it goes with --files-from");
        given.warnIf(output_.output && noJob([](const Job& job) { return job.replacesInput; }), "--in-place",
                     "no output is its own input");
        given.warnIf(noJob([](const Job& job) {
                         return modificationTimeOf(job.input.path) && !isStandardStream(job.output);
                     }),
                     "--keep-times", "it needs files on both sides");
        const auto takesRate = [](const Job& job) {
            const Codec* named = findWritableCodec(extensionOf(job.input.path));
            return !modificationTimeOf(job.input.path) ||
                   (named != nullptr && (named->isForPipes || named->hasPages));
        };
        given.warnIf(time_.frames.count == 1 && !recipe.readsClock() && noJob(takesRate), "--fps",
                     "it is for --frames and streams; animations and videos keep their own timing");
    }

    [[nodiscard]] std::vector<Path> namedInputs(const RunContext& context) const {
        if (named_.empty() && !list_) {
            throw SetupError("name an image or a folder to read; see 'fragmill apply --help'");
        }
        std::vector<Path> named = named_;
        if (!list_) return named;
        if (isStandardStream(*list_) && std::any_of(named.begin(), named.end(), isStandardStream)) {
            throw SetupError("standard input cannot be both the list and an image");
        }
        for (Path& path :
             readFileList(*list_, listUsesNul_ ? ListSeparator::Nul : ListSeparator::Line, context)) {
            named.push_back(std::move(path));
        }
        return named;
    }

    [[nodiscard]] Destination destinationFor(const Session& session, const std::vector<Path>& named) const {
        if (inPlace_ && time_.frames.count > 1)
            throw SetupError("--in-place cannot be combined with --frames");
        if (inPlace_ && !output_.output) return Destination::inPlace(output_.format);
        const bool isSingle = !list_ && named.size() == 1 && !isFolder(named.front());
        Destination destination = output_.destination(
            session, isSingle ? Destination::Load::OneInput : Destination::Load::SeveralInputs);
        if (destination.isFolder() && hasImageExtension(destination.root()) &&
            !isFolder(destination.root())) {
            session.context.warn("{}: there can be several inputs, so this is taken as a folder",
                                 nameOf(destination.root()));
        }
        return destination;
    }

    std::vector<Path> named_;
    RecipeText recipe_;
    RunLimits limits_;
    TimeFlags time_;
    OutputFlags output_;
    std::optional<std::string> profile_;
    std::optional<MetadataPolicy> metadata_;
    bool keepsTimes_ = false;
    std::optional<Path> list_;
    CheckFlags check_;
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
