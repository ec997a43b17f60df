#pragma once

#include "cli/session.h"
#include "core/batch/frame_writer.h"
#include "core/support/parallel.h"
#include "filters/recipe.h"

// The groups of flags that several commands have.
namespace fragmill::cli {

Flag maxPixelsFlag(std::int64_t& target);
Flag defineFlag(std::vector<Assignment>& target);

struct StepFlags {
    std::vector<std::string> steps;
    RecipeOptions options;

    Flags flags();
    void addTo(Recipe& recipe) const;
};

struct OutputFlags {
    std::optional<std::string> output;
    std::string format;
    EncodeOptions encoding{.threads = availableCores()};

    Flags flags(std::string outputHelp, std::string_view moreFormats = "");
    // Throws SetupError if there is no -o, or it would mix pictures with JSON.
    [[nodiscard]] Destination destination(const Session& session,
                                          Destination::Load load = Destination::Load::OneInput) const;
};

Flag framesPerSecondFlag(double& target);

struct TimeFlags {
    double seconds = 0;
    int frames = 1;
    double framesPerSecond = 30;

    Flags flags();
    // Draws each frame of the recipe from a copy of `input`.
    void drawFrames(Session& session, const Recipe& recipe, const Image& input, FrameSink& sink) const;
};

}  // namespace fragmill::cli
