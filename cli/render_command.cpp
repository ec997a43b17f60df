#include "cli/command.h"
#include "cli/json.h"
#include "cli/shared_flags.h"

namespace fragmill::cli {
namespace {

class RenderCommand final : public DrawingCommand {
public:
    [[nodiscard]] CommandInfo info() const override {
        return {"render",
                "Draw a fragment shader or a scene",
                {"fragmill render clouds.frag --size 1920x1080 --time 2.5 -o out.png",
                 "fragmill render clouds.frag:speed=2 --frames 120 -o - | ffmpeg -f image2pipe -framerate 30 "
                 "-i - out.mp4",
                 "fragmill render scene.toml -f vignette -o out.png"},
                R"(A scene is a TOML file; docs/scenes.md has all its keys:
  camera = { eye = [0, 0, 4], target = [0, 0, 0], fov = 60 }
  light = [{ type = "directional", direction = [1, -1, -1] }]
  shape = [{ type = "sphere", radius = 1, fill = "#e2452f" }])"};
    }

    Flags pictureFlags() override {
        return Flags{
                   {"SOURCE", "", "A scene.toml, or a shader file with :name=value pairs as in a step",
                    storeText(source_), Flag::Count::Required},
                   {"--size", "WxH", "The picture in pixels [the scene's, or 640x360]",
                    storeParsed(size_, parseSize)},
               } +
               time_.flags() + steps_.flags();
    }

    Flags flags(Session& session) override {
        return pictureFlags() +
               output_.flags("A file, a folder/, a template with {frame}, or - for standard output") +
               session.deviceFlags();
    }

    std::vector<Path> draw(Session& session, FrameSink& sink) override {
        const Recipe recipe = makeRecipe();
        time_.drawFrames(session, recipe, Image(), sink);
        return recipe.files();
    }

    ExitStatus run(Session& session) override {
        const Recipe recipe = makeRecipe();
        const std::vector<Path> files = recipe.files();
        FrameWriter writer(output_.destination(session),
                           {{files.front()}, time_.frames, time_.framesPerSecond}, output_.encoding,
                           InputGuard(files));
        time_.drawFrames(session, recipe, Image(), writer);
        writer.finish();
        if (session.wantsJson()) {
            printJson({{"output", writer.firstPath().native()},
                       {"width", writer.frameSize().width},
                       {"height", writer.frameSize().height},
                       {"frames", time_.frames}});
        }
        return ExitStatus::Success;
    }

private:
    [[nodiscard]] Recipe makeRecipe() const {
        Recipe recipe(steps_.options);
        recipe.addSource(source_, size_);
        steps_.addTo(recipe);
        return recipe;
    }

    std::string source_;
    std::optional<Size> size_;
    TimeFlags time_;
    StepFlags steps_;
    OutputFlags output_;
};

}  // namespace

std::unique_ptr<DrawingCommand> makeRenderCommand() {
    return std::make_unique<RenderCommand>();
}

}  // namespace fragmill::cli
