#pragma once

#include "filters/step/step.h"

namespace fragmill {

struct RecipeOptions {
    std::optional<Depth> depth;       // by default the image's own
    std::vector<Assignment> defines;  // for users' shaders
    std::int64_t maxPixels = limits::kDefaultMaxPixels;
};

// The steps of a command, in order. Building one checks and compiles all that it can without GL.
class Recipe {
public:
    explicit Recipe(RecipeOptions options = {}) : options_(std::move(options)) {}

    // Adds a STEP from the command line. Throws SetupError.
    void add(std::string_view text);
    // Adds a first step that draws from nothing: a shader or a scene.
    void addSource(std::string_view text, std::optional<Size> size);
    void add(std::string name, std::unique_ptr<Step> step, int repeat = 1);

    [[nodiscard]] bool needsGl() const { return !steps_.empty(); }
    [[nodiscard]] std::vector<Path> files() const;
    [[nodiscard]] const RecipeOptions& options() const { return options_; }

    // `executor` may be null if the recipe needs no GL. An image without pixels suits a first step that
    // draws from nothing.
    Image apply(Executor* executor, Image image, Frame& frame) const;
    Image apply(Executor* executor, Image image) const;

private:
    struct Entry {
        std::string name;
        std::unique_ptr<Step> step;
        int repeat;
    };

    RecipeOptions options_;
    std::vector<Entry> steps_;
};

}  // namespace fragmill
