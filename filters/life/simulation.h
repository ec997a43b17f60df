#pragma once

#include "filters/life/board.h"
#include "filters/life/seed.h"

namespace fragmill::life {

// When frames are taken: after all the steps, or with `every`, also at the start and at each multiple.
struct Schedule {
    std::int64_t steps = 0;
    std::optional<std::int64_t> every;

    [[nodiscard]] std::int64_t frames() const { return every ? (steps + *every - 1) / *every + 1 : 1; }
    [[nodiscard]] std::int64_t stepsAt(std::int64_t frame) const {
        return every ? std::min(frame * *every, steps) : steps;
    }
    [[nodiscard]] std::int64_t stepsBefore(std::int64_t frame) const {
        return stepsAt(frame) - (frame > 0 ? stepsAt(frame - 1) : 0);
    }
};

// What a picture of a growing board shows.
enum class Framing { WholePattern, FirstExtent };

struct PictureSettings {
    Style style = Style::Mono;
    Framing framing = Framing::WholePattern;
    std::int64_t maxPixels = 0;
};

// Runs a seed to a schedule. Both ways of running return the last state.
class Simulation {
public:
    Simulation(Executor& executor, Seed seed, Schedule schedule)
        : executor_(executor), seed_(std::move(seed)), schedule_(schedule) {}

    Universe runToStates(const std::function<void(const Universe&)>& take,
                         const Board::Progress& progress) const;
    Universe runToPictures(const PictureSettings& settings, const std::function<void(Image)>& take,
                           const Board::Progress& progress) const;

    // All pictures have one size, so a growing pattern may have to be run once just to find it.
    [[nodiscard]] bool needsSurvey(const PictureSettings& settings) const;

private:
    [[nodiscard]] Board startBoard(const Board::Progress& progress) const;
    [[nodiscard]] Universe stateOf(const Board& board, std::int64_t steps) const;
    [[nodiscard]] Rect survey(Style style, const Board::Progress& progress) const;

    Executor& executor_;
    Seed seed_;
    Schedule schedule_;
};

}  // namespace fragmill::life
