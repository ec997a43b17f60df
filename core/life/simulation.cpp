#include "core/life/simulation.h"

#include "core/life/cells/measure.h"
#include "core/life/picture/magnify.h"
#include "core/life/picture/painter.h"
#include "core/support/error.h"
#include "core/support/remedy.h"

namespace fragmill::life {
namespace {

// What pictures show, unless that depends on where the pattern goes.
std::optional<Box> fixedSubject(const Seed& seed, const DrawOptions& drawing) {
    const Topology& topology = seed.state.automaton.topology();
    if (drawing.view) return drawing.view;
    return topology.isFinite() ? topology.box() : seed.extent;
}

std::unique_ptr<Painter> painterFor(const Canvas& canvas, Style style, const State& start,
                                    const RunContext& run) {
    if (canvas.view.cellsPerPixel > 1) {
        if (style != Style::Mono)
            run.warn(Message(Remedy::ZoomInForStyle, "zoomed out, the picture is shaded by density"));
        return makeDensityPainter(canvas, start.automaton.rule());
    }
    if (style == Style::History) return makeHistoryPainter(canvas, start.cells);
    return style == Style::Age ? makeAgePainter(canvas) : makeStatePainter(canvas, start.automaton.rule());
}

// A little apart from the background, on whichever side has room.
Color gridColorFor(const Color& background) {
    constexpr double kContrast = 0.2;
    const double far = lumaOverBlack(background) > 0.5 ? 0 : 1;
    return mixed(background, {far, far, far, 1}, kContrast);
}

}  // namespace

Simulation::Simulation(Seed seed, Schedule schedule, RunOptions options, std::optional<Observer> observer)
    : seed_(std::move(seed)),
      schedule_(schedule),
      options_(std::move(options)),
      observer_(std::move(observer)),
      runner_(seed_.state, schedule.steps, options_) {}

void Simulation::advance(std::int64_t generations, QuadTree* births) {
    const auto runTo = [&](std::int64_t steps) {
        if (births != nullptr) return runner_.advance(steps - runner_.elapsed(), *births);
        runner_.advance(steps - runner_.elapsed());
    };
    const std::int64_t end = runner_.elapsed() + generations;
    while (observer_ && observed_ < observer_->schedule.frames() &&
           observer_->schedule.stepsAt(observed_) <= end) {
        const Observer& observer = *observer_;
        runTo(observer.schedule.stepsAt(observed_++));
        observer.take(seed_.state.generation + runner_.elapsed(), runner_.measure());
    }
    runTo(end);
}

void Simulation::runToStates(const StateCallback& take) {
    for (std::int64_t frame = 0; frame < schedule_.frames(); ++frame) {
        advance(schedule_.stepsBefore(frame), nullptr);
        take(runner_.now());
    }
}

bool Simulation::needsSurvey(const Seed& seed, const Schedule& schedule, const DrawOptions& drawing) {
    return !fixedSubject(seed, drawing) && (schedule.frames() > 1 || drawing.style != Style::Mono);
}

// History shows every cell that ever lived, not only those alive in some frame.
Box Simulation::survey(Style style) const {
    EngineRunner runner(seed_.state, schedule_.steps, options_);
    QuadTree everAlive = seed_.state.cells;
    Box extent;
    for (std::int64_t frame = 0; frame < schedule_.frames(); ++frame) {
        if (style == Style::History) {
            runner.advance(schedule_.stepsBefore(frame), everAlive);
        } else {
            runner.advance(schedule_.stepsBefore(frame));
        }
        extent = extent.joinedWith(style == Style::History ? boundsOf(everAlive) : runner.measure().bounds);
    }
    return extent;
}

class Simulation::Pictures final : public FrameSource, RunningPattern {
public:
    Pictures(Simulation& simulation, PictureSettings settings)
        : simulation_(simulation), settings_(std::move(settings)) {}

    [[nodiscard]] Timeline timeline() const override {
        return {.kind = Timeline::Kind::Drawn,
                .frameCount = simulation_.schedule_.frames(),
                .framesPerSecond = settings_.framesPerSecond};
    }

    std::optional<Frame> next() override {
        if (index_ == simulation_.schedule_.frames()) return std::nullopt;
        if (index_ == 0) start();
        const std::int64_t done = simulation_.runner_.elapsed();
        Image image = painter_->paintAfter(*this, simulation_.schedule_.stepsAt(index_) - done);
        image.metadata.wasGrey = isGrey_;
        return Frame{magnified(std::move(image), view_, grid_),
                     FrameTime::of(index_++, settings_.framesPerSecond)};
    }

private:
    void advance(std::int64_t generations, QuadTree* births) override {
        simulation_.advance(generations, births);
    }
    [[nodiscard]] const QuadTree& cells() const override { return simulation_.now().cells; }

    Box findSubject() {
        const Seed& seed = simulation_.seed_;
        if (const std::optional<Box> fixed = fixedSubject(seed, settings_.drawing)) return *fixed;
        const bool surveys = needsSurvey(seed, simulation_.schedule_, settings_.drawing);
        if (!surveys) advance(simulation_.schedule_.steps, nullptr);
        const auto boardAround = [&](const Box& living) {
            return seed.state.automaton.topology().around(living.empty() ? Box::square({}, 1) : living);
        };
        const Box board = boardAround(surveys ? simulation_.survey(Style::Mono) : boundsOf(cells()));
        // History takes a look at every generation, which is wasted on a picture that is too large for it.
        const bool showsHistory =
            settings_.drawing.style == Style::History &&
            Viewport::of(board, settings_.drawing, settings_.run.limits()).cellsPerPixel == 1;
        return showsHistory ? boardAround(simulation_.survey(Style::History)) : board;
    }

    void start() {
        constexpr int kLeastScaleForGrid = 3;
        const DrawOptions& drawing = settings_.drawing;
        const Seed& seed = simulation_.seed_;
        view_ = Viewport::of(findSubject(), drawing, settings_.run.limits());
        const bool showsSeed = view_.cellsPerPixel == 1 && view_.cells == fixedSubject(seed, {});
        painter_ = painterFor({view_, drawing.colors, showsSeed ? seed.picture : nullptr}, drawing.style,
                              seed.state, settings_.run);
        const std::vector<Color> palette = paletteFor(seed.state.automaton.rule(), drawing.colors);
        isGrey_ = drawing.style == Style::Mono && palette == defaultColors(2);
        if (drawing.hasGrid && view_.pixelsPerCell >= kLeastScaleForGrid) grid_ = gridColorFor(palette[0]);
        if (drawing.hasGrid && !grid_)
            settings_.run.warn(Message({Remedy::RaiseScale, std::to_string(kLeastScaleForGrid)},
                                       "the cells are too small for lines between them"));
    }

    Simulation& simulation_;
    PictureSettings settings_;
    Viewport view_;
    std::unique_ptr<Painter> painter_;
    std::optional<Color> grid_;
    bool isGrey_ = false;
    std::int64_t index_ = 0;
};

std::unique_ptr<FrameSource> Simulation::pictures(const PictureSettings& settings) {
    const Rule& rule = seed_.state.automaton.rule();
    if (settings.drawing.style == Style::History && rule.states > 2) {
        throw SetupError(Remedy::ChooseAnotherStyle, "history is for two states, and {} has {}", rule.name,
                         rule.states);
    }
    return std::make_unique<Pictures>(*this, settings);
}

}  // namespace fragmill::life
