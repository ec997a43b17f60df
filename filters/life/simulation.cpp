#include "filters/life/simulation.h"

#include "core/support/error.h"
#include "filters/life/painter.h"

namespace fragmill::life {

Board Simulation::startBoard(Executor& executor, const Board::Progress& progress) const {
    const Universe& universe = seed_.universe;
    return {executor, uploadPlane(executor, universe.cells), universe.rule, universe.edges, progress};
}

Universe Simulation::stateOf(const Board& board, std::int64_t steps) const {
    const Universe& start = seed_.universe;
    return {downloadPlane(board.cellsIn(board.area())),
            start.corner + Position{board.area().x, board.area().y}, start.rule, start.edges,
            start.generation + steps};
}

void Simulation::runToStates(const std::function<void(const Universe&)>& take,
                             const Board::Progress& progress) {
    const Device::Turn turn(*device_);
    Board board = startBoard(turn.executor(), progress);
    for (std::int64_t frame = 0; frame < schedule_.frames(); ++frame) {
        board.advance(schedule_.stepsBefore(frame));
        end_ = stateOf(board, schedule_.stepsAt(frame));
        take(end_);
    }
}

bool Simulation::needsSurvey(const PictureSettings& settings) const {
    return seed_.universe.edges == Edges::Grow && settings.framing == Framing::WholePattern &&
           (schedule_.frames() > 1 || settings.style == Style::History);
}

// History shows every cell that ever lived, not only those alive in some frame.
Rect Simulation::survey(Executor& executor, Style style, const Board::Progress& progress) const {
    Board board = startBoard(executor, progress);
    Rect extent = board.boundingBox();
    if (style == Style::History) board.recordBirths();
    for (std::int64_t frame = 0; frame < schedule_.frames(); ++frame) {
        board.advance(schedule_.stepsBefore(frame));
        extent = extent.joinedWith(board.boundingBox());
    }
    return extent;
}

class Simulation::Pictures final : public FrameSource {
public:
    Pictures(Simulation& run, const PictureSettings& settings, Board::Progress progress)
        : run_(run),
          settings_(settings),
          progress_(std::move(progress)),
          drawing_(run.device_->keep<Drawing>()) {}

    [[nodiscard]] Timeline timeline() const override {
        return {.kind = Timeline::Kind::Drawn,
                .frameCount = run_.schedule_.frames(),
                .framesPerSecond = settings_.framesPerSecond};
    }

    std::optional<Frame> next() override {
        const Schedule& schedule = run_.schedule_;
        if (index_ == schedule.frames()) return std::nullopt;
        const Device::Turn turn(*run_.device_);
        if (index_ == 0) start(turn.executor());
        drawing_->painter->advance(schedule.stepsBefore(index_) - stepsDone_);
        Image picture = download(drawing_->painter->picture());
        picture.metadata.wasGrey = settings_.style == Style::Mono;
        if (index_ + 1 == schedule.frames()) run_.end_ = run_.stateOf(*drawing_->board, schedule.steps);
        return Frame{std::move(picture), Moment::of(index_++, settings_.framesPerSecond)};
    }

private:
    struct Drawing {
        std::optional<Board> board;
        std::optional<Painter> painter;
    };

    void start(Executor& executor) {
        Board& board = drawing_->board.emplace(run_.startBoard(executor, progress_));
        const Rect firstExtent = board.area();
        Rect view = firstExtent;
        if (run_.needsSurvey(settings_)) {
            view = run_.survey(executor, settings_.style, progress_);
        } else if (run_.seed_.universe.edges == Edges::Grow && settings_.framing == Framing::WholePattern) {
            board.advance(stepsDone_ = run_.schedule_.steps);
            view = board.boundingBox();
        }
        if (view.empty()) view = {0, 0, 1, 1};
        checkImageSize(view.width, view.height, settings_.maxPixels);
        if (view.height > executor.textureLimit()) {
            throw Error("a picture of {} cells is beyond this device's limit of {} rows; write .rle instead",
                        toString(view.size()), executor.textureLimit());
        }
        if (run_.seed_.picture && view == firstExtent) {
            drawing_->painter.emplace(executor, board, view, settings_.style, *run_.seed_.picture);
        } else {
            drawing_->painter.emplace(executor, board, view, settings_.style);
        }
    }

    Simulation& run_;
    PictureSettings settings_;
    Board::Progress progress_;
    std::shared_ptr<Drawing> drawing_;
    std::int64_t index_ = 0;
    std::int64_t stepsDone_ = 0;
};

std::unique_ptr<FrameSource> Simulation::pictures(const PictureSettings& settings, Board::Progress progress) {
    return std::make_unique<Pictures>(*this, settings, std::move(progress));
}

}  // namespace fragmill::life
