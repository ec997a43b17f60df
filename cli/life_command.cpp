#include "cli/command.h"
#include "cli/json.h"
#include "cli/progress.h"
#include "cli/shared_flags.h"
#include "core/support/error.h"
#include "filters/life/pattern_files.h"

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
                   {"--scale", "N", "Pixels per cell [1]",
                    storeInteger(recipe_.magnification, 1, kLargestScale)},
                   {"--every", "K",
                    "A frame at the start and every K steps, as {frame} files, an animation, or a stream on "
                    "-o -",
                    storeInteger(schedule_.every, std::int64_t{1}, limits::kLifeSteps)},
                   framesPerSecondFlag(framesPerSecond_),
               } +
               stepFlags(recipe_);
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
        const Renderer renderer(Recipe(recipe_), session.device());
        life::Simulation simulation = makeSimulation(session);
        drawPictures(simulation, renderer, sink, 1);
        return filesRead(renderer.recipe());
    }

    ExitStatus run(Session& session) override {
        life::Simulation simulation = makeSimulation(session);
        if (output_.output) {
            runToOutput(session, simulation);
        } else {
            Progress progress(schedule_.steps, "generations");
            simulation.runToStates([](const life::Universe&) {},
                                   [&](std::int64_t count) { progress.advance(count); });
        }
        const life::Universe& end = simulation.end();
        const std::int64_t population = end.cells.population();
        const std::string line = fmt::format("generation {}, population {}", end.generation, population);
        if (output_.output == "-") {
            log::write(log::Level::Info, line);
        } else {
            printResult(
                session,
                {{"generation", end.generation}, {"population", population}, {"rule", toString(end.spec())}},
                line);
        }
        return ExitStatus::Success;
    }

private:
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
            return life::loadSeed(file_.value_or(""), request_, style_, recipe_.maxPixels, *session.device());
        });
        return {session.device(), std::move(seed), schedule_};
    }

    void runToOutput(Session& session, life::Simulation& simulation) const {
        if (schedule_.frames() > limits::kFrames) {
            throw SetupError("{} frames are more than the limit of {}; raise --every", schedule_.frames(),
                             limits::kFrames);
        }
        const Renderer renderer(Recipe(recipe_), session.device());
        const InputGuard guard(filesRead(renderer.recipe()));
        const Destination destination = output_.destination(session);
        const FrameTarget target{
            .destination = destination, .source = {file_.value_or("soup")}, .guard = guard};
        OutputFlags::warnOfIdleFlags(session, destination, target.source);
        session.given.warnOfDrawing(renderer.recipe());
        if (const auto format =
                life::patternFormatFor(destination.extensionFor(destination.pathFor(target.source)))) {
            if (renderer.recipe().needsGl())
                throw SetupError("-f and --scale change pictures, but the output is a pattern file");
            Progress progress(schedule_.steps, "generations");
            return life::writePatterns(simulation, target, *format,
                                       [&](std::int64_t count) { progress.advance(count); });
        }
        FrameWriter writer(target, output_.encoding);
        drawPictures(simulation, renderer, writer, output_.encoding.threads);
    }

    void drawPictures(life::Simulation& simulation, const Renderer& renderer, FrameSink& sink,
                      int threads) const {
        const life::PictureSettings settings{
            .style = style_,
            .framing = request_.size ? life::Framing::FirstExtent : life::Framing::WholePattern,
            .maxPixels = recipe_.maxPixels,
            .framesPerSecond = framesPerSecond_};
        Progress progress(schedule_.steps * (simulation.needsSurvey(settings) ? 2 : 1), "generations");
        play(*simulation.pictures(settings, [&](std::int64_t count) { progress.advance(count); }),
             renderer.startSequence(), sink, {.threads = threads});
    }

    std::optional<Path> file_;
    std::optional<double> density_;
    std::optional<std::int64_t> soupSeed_;
    life::BoardRequest request_;
    life::Schedule schedule_;
    life::Style style_ = life::Style::Mono;
    double framesPerSecond_ = kUsualFrameRate;
    RecipeText recipe_;
    OutputFlags output_;
};

}  // namespace

std::unique_ptr<DrawingCommand> makeLifeCommand() {
    return std::make_unique<LifeCommand>();
}

}  // namespace fragmill::cli
