#include "filters/life/simulation.h"

#include "core/support/error.h"
#include "filters/life/painter.h"

namespace fragmill::life {

Board Simulation::startBoard(const Board::Progress& progress) const {
    const Universe& universe = seed_.universe;
    return {executor_, uploadPlane(executor_, universe.cells), universe.rule, universe.edges, progress};
}

Universe Simulation::stateOf(const Board& board, std::int64_t steps) const {
    const Universe& start = seed_.universe;
    return {downloadPlane(board.cellsIn(board.area())),
            start.corner + Position{board.area().x, board.area().y}, start.rule, start.edges,
            start.generation + steps};
}

Universe Simulation::runToStates(const std::function<void(const Universe&)>& take,
                                 const Board::Progress& progress) const {
    Board board = startBoard(progress);
    Universe state;
    for (std::int64_t frame = 0; frame < schedule_.frames(); ++frame) {
        board.advance(schedule_.stepsBefore(frame));
        state = stateOf(board, schedule_.stepsAt(frame));
        take(state);
    }
    return state;
}

bool Simulation::needsSurvey(const PictureSettings& settings) const {
    return seed_.universe.edges == Edges::Grow && settings.framing == Framing::WholePattern &&
           (schedule_.frames() > 1 || settings.style == Style::History);
}

// History shows every cell that ever lived, not only those alive in some frame.
Rect Simulation::survey(Style style, const Board::Progress& progress) const {
    Board board = startBoard(progress);
    Rect extent = board.boundingBox();
    if (style == Style::History) board.recordBirths();
    for (std::int64_t frame = 0; frame < schedule_.frames(); ++frame) {
        board.advance(schedule_.stepsBefore(frame));
        extent = extent.joinedWith(board.boundingBox());
    }
    return extent;
}

Universe Simulation::runToPictures(const PictureSettings& settings, const std::function<void(Image)>& take,
                                   const Board::Progress& progress) const {
    Board board = startBoard(progress);
    const Rect firstExtent = board.area();
    Rect view = firstExtent;
    std::int64_t stepsDone = 0;
    if (needsSurvey(settings)) {
        view = survey(settings.style, progress);
    } else if (seed_.universe.edges == Edges::Grow && settings.framing == Framing::WholePattern) {
        board.advance(stepsDone = schedule_.steps);
        view = board.boundingBox();
    }
    if (view.empty()) view = {0, 0, 1, 1};
    checkImageSize(view.width, view.height, settings.maxPixels);
    if (view.height > executor_.textureLimit()) {
        throw Error("a picture of {} cells is beyond this device's limit of {} rows; write .rle instead",
                    toString(view.size()), executor_.textureLimit());
    }

    Painter painter = seed_.picture && view == firstExtent
                          ? Painter(executor_, board, view, settings.style, *seed_.picture)
                          : Painter(executor_, board, view, settings.style);
    for (std::int64_t frame = 0; frame < schedule_.frames(); ++frame) {
        painter.advance(schedule_.stepsBefore(frame) - stepsDone);
        Image picture = download(painter.picture());
        picture.metadata.wasGrey = settings.style == Style::Mono;
        take(std::move(picture));
    }
    return stateOf(board, schedule_.steps);
}

}  // namespace fragmill::life
