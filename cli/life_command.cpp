#include "cli/command.h"
#include "cli/json.h"
#include "cli/progress.h"
#include "cli/shared_flags.h"
#include "core/support/error.h"
#include "core/support/output_file.h"
#include "filters/builtin/planned_steps.h"
#include "filters/life/pattern_writer.h"
#include "filters/life/simulation.h"

namespace fragmill::cli {
namespace {

class LifeCommand final : public DrawingCommand {
public:
    [[nodiscard]] CommandInfo info() const override {
        return {"life",
                "Run Life, or any B/S rule, from a pattern, an image or a random soup",
                {"fragmill life gun.rle --steps 1000 --scale 4 -o gun.png",
                 "fragmill life --random 0.35 --seed 7 --size 4096x4096 --steps 1000 -o soup.rle",
                 "fragmill life photo.png --steps 200 --style history --every 2 -o life.gif"}};
    }

    Flags pictureFlags() override {
        constexpr int kLargestScale = 1024;
        return Flags{
                   {"SEED", "",
                    "RLE, .cells or Life 1.05/1.06, perhaps gzipped, or an image; - is standard input",
                    storeText(file_)},
                   {"--steps", "N", "The generations to run",
                    storeInteger(schedule_.steps, std::int64_t{0}, limits::kLifeSteps),
                    Flag::Count::Required},
                   {"--random", "DENSITY", "Start from a soup with this share of living cells, from 0 to 1",
                    storeNumber(density_, 0, 1)},
                   {"--seed", "N", "Which soup [0]", storeInteger(soupSeed_, std::int64_t{0}, INT64_MAX)},
                   {"--size", "WxH",
                    "The board in cells; with growing edges, the part that pictures show [256x256 for a "
                    "soup]",
                    storeParsed(request_.size, parseSize)},
                   {"--rule", "RULE", "Such as B36/S23 [the file's, or B3/S23]",
                    storeParsed(request_.spec, life::parseRuleSpec)},
                   choiceFlag<life::Edges>(
                       "--edges", "torus|dead|grow",
                       "What lies past the board [grow for a pattern without bounds, else torus]",
                       request_.edges),
                   choiceFlag<life::Style>("--style", "mono|history",
                                           "History shows recent change in red and past life in blue [mono]",
                                           style_),
                   {"--scale", "N", "Pixels per cell [1]", storeInteger(scale_, 1, kLargestScale)},
                   {"--every", "K",
                    "A frame at the start and every K steps, as {frame} files, a GIF, or a stream on -o -",
                    storeInteger(schedule_.every, std::int64_t{1}, limits::kLifeSteps)},
                   framesPerSecondFlag(framesPerSecond_),
               } +
               steps_.flags();
    }

    Flags flags(Session& session) override {
        return pictureFlags() +
               output_.flags(
                   "An image, a .rle or .cells file, a template with {frame}, or -; without it only the "
                   "population is printed",
                   "rle, cells, ") +
               session.deviceFlags();
    }

    std::vector<Path> draw(Session& session, FrameSink& sink) override {
        const Recipe recipe = makeRecipe();
        drawPictures(session, recipe, sink);
        return filesRead(recipe);
    }

    ExitStatus run(Session& session) override {
        const life::Universe end =
            output_.output ? runToOutput(session) : runToStates(session, [](const life::Universe&) {});
        const std::int64_t population = end.cells.population();
        const std::string line = fmt::format("generation {}, population {}", end.generation, population);
        if (session.wantsJson()) {
            printJson(
                {{"generation", end.generation}, {"population", population}, {"rule", toString(end.spec())}});
        } else {
            output_.output == "-" ? log::write(log::Level::Info, line) : log::result(line);
        }
        return ExitStatus::Success;
    }

private:
    [[nodiscard]] Recipe makeRecipe() const {
        Recipe recipe(steps_.options);
        if (scale_ > 1) recipe.add("--scale", makeMagnifyStep(scale_));
        steps_.addTo(recipe);
        return recipe;
    }

    [[nodiscard]] std::vector<Path> filesRead(const Recipe& recipe) const {
        std::vector<Path> files = recipe.files();
        if (file_) files.push_back(*file_);
        return files;
    }

    life::Simulation makeSimulation(Session& session) const {
        if (file_.has_value() == density_.has_value()) {
            throw SetupError("start from either a SEED file or --random DENSITY");
        }
        if (file_ && soupSeed_) throw SetupError("--seed chooses a soup, so it goes with --random");
        life::Seed seed = essential([&] {
            if (density_) {
                return life::randomSeed(*density_, static_cast<std::uint64_t>(soupSeed_.value_or(0)),
                                        request_);
            }
            return life::loadSeed(file_.value_or(""), request_, style_, steps_.options.maxPixels,
                                  [&]() -> Executor& { return session.executor(); });
        });
        return {session.executor(), std::move(seed), schedule_};
    }

    life::Universe runToOutput(Session& session) const {
        if (schedule_.frames() > limits::kFrames) {
            throw SetupError("{} frames are more than the limit of {}; raise --every", schedule_.frames(),
                             limits::kFrames);
        }
        const Recipe recipe = makeRecipe();
        const InputGuard guard(filesRead(recipe));
        const Destination destination = output_.destination(session);
        const FrameSequence sequence{{file_.value_or("soup")}, schedule_.frames(), framesPerSecond_};
        if (const auto format =
                life::patternFormatFor(destination.extensionFor(destination.pathFor(sequence.source)))) {
            if (recipe.needsGl()) {
                throw SetupError("-f and --scale change pictures, but the output is a pattern file");
            }
            checkFrameNames(destination, sequence, guard);
            return writePatterns(session, destination, sequence, *format);
        }
        FrameWriter writer(destination, sequence, output_.encoding, guard);
        life::Universe end = drawPictures(session, recipe, writer);
        writer.finish();
        return end;
    }

    life::Universe writePatterns(Session& session, const Destination& destination,
                                 const FrameSequence& sequence, life::PatternFormat format) const {
        std::int64_t frame = 0;
        return runToStates(session, [&](const life::Universe& state) {
            const Path path = destination.pathFor(sequence.source, {frame++, sequence.count - 1});
            if (frame == 1 && format == life::PatternFormat::Cells && state.rule != life::Rule{}) {
                log::warn("{}: .cells cannot hold the rule; .rle can", nameOf(path));
            }
            about(nameOf(path), [&] {
                OutputFile file(path);
                life::writePattern(state, format, file);
                file.commit();
            });
        });
    }

    life::Universe runToStates(Session& session,
                               const std::function<void(const life::Universe&)>& take) const {
        const life::Simulation simulation = makeSimulation(session);
        Progress progress(schedule_.steps, "generations");
        return simulation.runToStates(take, [&](std::int64_t count) { progress.advance(count); });
    }

    life::Universe drawPictures(Session& session, const Recipe& recipe, FrameSink& sink) const {
        const life::Simulation simulation = makeSimulation(session);
        const life::PictureSettings settings{
            style_, request_.size ? life::Framing::FirstExtent : life::Framing::WholePattern,
            steps_.options.maxPixels};
        Progress progress(schedule_.steps * (simulation.needsSurvey(settings) ? 2 : 1), "generations");
        Frame frame{.framesPerSecond = framesPerSecond_};
        const auto finishFrame = [&](Image picture) {
            sink.add(recipe.apply(&session.executor(), std::move(picture), frame));
            frame.seconds = ++frame.index / framesPerSecond_;
        };
        return simulation.runToPictures(settings, finishFrame,
                                        [&](std::int64_t count) { progress.advance(count); });
    }

    std::optional<Path> file_;
    std::optional<double> density_;
    std::optional<std::int64_t> soupSeed_;
    life::BoardRequest request_;
    life::Schedule schedule_;
    life::Style style_ = life::Style::Mono;
    int scale_ = 1;
    double framesPerSecond_ = TimeFlags().framesPerSecond;
    StepFlags steps_;
    OutputFlags output_;
};

}  // namespace

std::unique_ptr<DrawingCommand> makeLifeCommand() {
    return std::make_unique<LifeCommand>();
}

}  // namespace fragmill::cli
