#include <functional>

#include "core/life/cells/combine.h"
#include "core/life/cells/measure.h"
#include "core/life/picture/camera.h"
#include "core/life/picture/hexagons.h"
#include "core/life/picture/magnify.h"
#include "core/life/picture/painter.h"
#include "core/life/simulation.h"
#include "core/support/error.h"
#include "core/support/remedy.h"

namespace fragmill::life {
namespace {

// What pictures show, unless that depends on where the pattern goes.
std::optional<Box> fixedSubject(const Seed& seed, const DrawOptions& drawing) {
    const Topology& topology = seed.state.automaton.topology();
    if (drawing.view) return drawing.view;
    if (topology.isFinite()) return topology.box();
    return drawing.follows ? std::nullopt : seed.extent;
}

std::unique_ptr<Painter> painterFor(const Canvas& canvas, Style style, const Rule& rule,
                                    const QuadTree& start, const RunContext& run) {
    if (canvas.view.cellsPerPixel > 1) {
        if (style != Style::Mono)
            run.warnOnce("zoomed out",
                         Message(Remedy::ZoomInForStyle, "zoomed out, the picture is shaded by density"));
        return makeDensityPainter(canvas, rule);
    }
    if (style == Style::History) return makeHistoryPainter(canvas, start);
    return style == Style::Age ? makeAgePainter(canvas) : makeStatePainter(canvas, rule);
}

// A little apart from the background, on whichever side has room.
Color gridColorFor(const Color& background) {
    constexpr double kContrast = 0.2;
    const double far = lumaOverBlack(background) > 0.5 ? 0 : 1;
    return mixed(background, {far, far, far, 1}, kContrast);
}

}  // namespace

bool Simulation::needsSurvey(const Seed& seed, const Schedule& schedule, const DrawOptions& drawing) {
    return !fixedSubject(seed, drawing) &&
           (schedule.frames() > 1 || drawing.style != Style::Mono || drawing.follows);
}

class Simulation::Pictures final : public FrameSource, RunningPattern {
public:
    Pictures(Simulation& simulation, PictureSettings settings)
        : simulation_(simulation),
          seed_(simulation.seed_),
          schedule_(simulation.schedule_),
          settings_(std::move(settings)) {}

    [[nodiscard]] Timeline timeline() const override {
        return {.kind = Timeline::Kind::Drawn,
                .frameCount = schedule_.frames(),
                .framesPerSecond = settings_.framesPerSecond};
    }

    std::optional<Frame> next() override {
        if (index_ == schedule_.frames()) return std::nullopt;
        if (index_ == 0) views_ = findViews();
        const Viewport& view = views_[std::min(static_cast<std::size_t>(index_), views_.size() - 1)];
        if (index_ == 0 || view != view_) lookAt(view);
        Image image = painter_->paintAfter(*this, schedule_.stepsAt(index_) - simulation_.runner_.elapsed());
        image.metadata.wasGrey = drawing().style == Style::Mono && palette_ == defaultColors(2);
        return Frame{(view.hasHexagons ? asHexagons : magnified)(std::move(image), view, gridColor()),
                     FrameTime::of(index_++, settings_.framesPerSecond)};
    }

private:
    void advance(std::int64_t generations, QuadTree* births) override {
        simulation_.advance(generations, births);
        if (births != nullptr) *births = asDrawn(*births);
    }
    [[nodiscard]] QuadTree cells() const override { return asDrawn(simulation_.now().cells); }

    [[nodiscard]] const DrawOptions& drawing() const { return settings_.drawing; }

    [[nodiscard]] QuadTree asDrawn(const QuadTree& cells) const {
        if (!drawing().hasHexagons) return cells;
        const std::optional<Box> fixed = fixedSubject(seed_, drawing());
        return staggered(fixed ? clipped(cells, *fixed) : cells);
    }

    // What a picture of these living cells shows, before its margin: in a tube, the whole width.
    [[nodiscard]] Box boardAround(const Box& living) const {
        const Box some = living.empty() ? Box::square({}, 1) : living;
        return drawing().hasHexagons ? some : seed_.state.automaton.topology().around(some);
    }

    [[nodiscard]] Box withMargin(const Box& subject) const {
        constexpr std::int64_t kFollowingMargin = 4;
        return subject.grown(drawing().margin.value_or(drawing().follows ? kFollowingMargin : 0));
    }

    [[nodiscard]] Viewport viewOf(const Box& subject) const {
        return Viewport::of(withMargin(subject), drawing(), settings_.run.limits());
    }

    // Runs the pattern an extra time, and gives `take` the box around each frame's living cells.
    void survey(const std::function<void(const Box&)>& take) const {
        EngineRunner runner(seed_.state, schedule_.steps, simulation_.options_);
        for (std::int64_t frame = 0; frame < schedule_.frames(); ++frame) {
            runner.advance(schedule_.stepsBefore(frame));
            take(drawing().hasHexagons ? boundsOf(asDrawn(runner.now().cells)) : runner.measure().bounds);
        }
    }

    // History shows every cell that ever lived, not only those alive in some frame.
    [[nodiscard]] Box boundsOfHistory() const {
        QuadTree everAlive = seed_.state.cells;
        EngineRunner(seed_.state, schedule_.steps, simulation_.options_).advance(schedule_.steps, everAlive);
        return boundsOf(asDrawn(everAlive));
    }

    // One view for all frames, or one for each.
    std::vector<Viewport> findViews() {
        if (const std::optional<Box> fixed = fixedSubject(seed_, drawing()))
            return {viewOf(drawing().hasHexagons ? staggered(*fixed) : *fixed)};
        if (!needsSurvey(seed_, schedule_, drawing())) {
            advance(schedule_.steps, nullptr);
            return {viewOf(boardAround(boundsOf(cells())))};
        }
        if (drawing().follows) {
            std::vector<Box> subjects;
            survey([&](const Box& living) {
                subjects.push_back(living.empty() ? Box{} : withMargin(boardAround(living)));
            });
            return followingViews(subjects, seed_.extent, settings_.loops, drawing(), settings_.run.limits());
        }
        Box extent;
        survey([&](const Box& living) { extent = extent.joinedWith(living); });
        const Viewport view = viewOf(boardAround(extent));
        // History takes a look at every generation, which is wasted on a picture that is too large for it.
        const bool showsHistory = drawing().style == Style::History && view.cellsPerPixel == 1;
        return {showsHistory ? viewOf(boardAround(boundsOfHistory())) : view};
    }

    void lookAt(const Viewport& view) {
        view_ = view;
        if (painter_ && view.cellsPerPixel == 1 && painter_->moveTo(view, cells())) return;
        const bool showsSeed = view.cellsPerPixel == 1 && view.cells == fixedSubject(seed_, {}) &&
                               views_.size() == 1 && !drawing().hasHexagons;
        painter_ = painterFor({view, drawing().colors, showsSeed ? seed_.picture : nullptr}, drawing().style,
                              seed_.state.automaton.rule(), cells(), settings_.run);
    }

    [[nodiscard]] std::optional<Color> gridColor() const {
        constexpr int kLeastScaleForGrid = 3;
        if (!drawing().hasGrid) return std::nullopt;
        if (view_.pixelsPerCell >= kLeastScaleForGrid) return gridColorFor(palette_[0]);
        settings_.run.warnOnce("grid", Message({Remedy::RaiseScale, std::to_string(kLeastScaleForGrid)},
                                               "the cells are too small for lines between them"));
        return std::nullopt;
    }

    Simulation& simulation_;
    const Seed& seed_;
    const Schedule& schedule_;
    PictureSettings settings_;
    std::vector<Color> palette_ = paletteFor(seed_.state.automaton.rule(), settings_.drawing.colors);
    std::vector<Viewport> views_;
    Viewport view_;
    std::unique_ptr<Painter> painter_;
    std::int64_t index_ = 0;
};

std::unique_ptr<FrameSource> Simulation::pictures(const PictureSettings& settings) {
    const Rule& rule = seed_.state.automaton.rule();
    if (settings.drawing.style == Style::History && rule.states > 2) {
        throw SetupError(Remedy::ChooseAnotherStyle, "history is for two states, and {} has {}", rule.name,
                         rule.states);
    }
    if (settings.drawing.hasHexagons && rule.lattice != Lattice::Hexagonal)
        settings.run.warn("{} is not known to be a hexagonal rule, so hexagons may distort it", rule.name);
    return std::make_unique<Pictures>(*this, settings);
}

}  // namespace fragmill::life
