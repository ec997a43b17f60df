#pragma once

#include "core/frames/frame.h"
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
    double framesPerSecond = kUsualFrameRate;
};

// Runs a seed to a schedule, once.
class Simulation {
public:
    Simulation(std::shared_ptr<Device> device, Seed seed, Schedule schedule)
        : device_(std::move(device)), seed_(std::move(seed)), schedule_(schedule) {}

    [[nodiscard]] const Schedule& schedule() const { return schedule_; }

    // All pictures have one size, so a growing pattern may have to be run once just to find it.
    [[nodiscard]] bool needsSurvey(const PictureSettings& settings) const;

    // Both ways of running end with this state.
    [[nodiscard]] const Universe& end() const { return end_; }
    void runToStates(const std::function<void(const Universe&)>& take, const Board::Progress& progress);
    // The simulation must outlive the source.
    std::unique_ptr<FrameSource> pictures(const PictureSettings& settings, Board::Progress progress);

private:
    class Pictures;

    [[nodiscard]] Board startBoard(Executor& executor, const Board::Progress& progress) const;
    [[nodiscard]] Universe stateOf(const Board& board, std::int64_t steps) const;
    [[nodiscard]] Rect survey(Executor& executor, Style style, const Board::Progress& progress) const;

    std::shared_ptr<Device> device_;
    Seed seed_;
    Schedule schedule_;
    Universe end_;
};

}  // namespace fragmill::life
