#include "cli/command.h"
#include "cli/json.h"
#include "cli/progress.h"
#include "cli/shared_flags.h"
#include "core/frames/sources.h"
#include "core/support/error.h"

namespace fragmill::cli {
namespace {

class RenderCommand final : public DrawingCommand {
public:
    [[nodiscard]] CommandInfo info() const override {
        return {"render",
                "Draw a fragment shader or a scene",
                {"fragmill render clouds.frag --size 1920x1080 --time 2.5 -o out.png",
                 "fragmill render clouds.frag:speed=2 --frames 120 -o clouds.mp4",
                 "fragmill render scene.toml -f vignette -o out.png"},
                R"(A scene is a TOML file; docs/scenes.md has all its keys:
  camera = { eye = [0, 0, 4], target = [0, 0, 0], fov = 60 }
  light = [{ type = "directional", direction = [1, -1, -1] }]
  shape = [{ type = "sphere", radius = 1, fill = "#e2452f" }])"};
    }

    Flags pictureFlags() override {
        return Flags{
                   {"SOURCE", "", "A scene.toml, or a shader file with :name=value pairs as in a step",
                    storeText(source_.text), Flag::Count::Required},
                   {"--size", "WxH", "The picture in pixels [the scene's, or 640x360]",
                    storeParsed(source_.size, parseSize)},
               } +
               time_.flags() + stepFlags(recipe_);
    }

    Flags flags(Session& session) override {
        return pictureFlags() +
               output_.flags("A file, a folder/, a template with {frame}, or - for standard output") +
               session.deviceFlags();
    }

    std::vector<Path> draw(Session& session, FrameSink& sink) override {
        const Renderer renderer = makeRenderer(session);
        play(*clock(), renderer.startSequence(time_.start), sink, {});
        return renderer.recipe().files();
    }

    ExitStatus run(Session& session) override {
        const Renderer renderer = makeRenderer(session);
        const std::vector<Path> files = renderer.recipe().files();
        const Destination destination = output_.destination(session);
        OutputFlags::warnOfIdleFlags(session, destination, {files.front()});
        session.given.warnOfDrawing(renderer.recipe());
        session.given.warnIf(time_.frames.count == 1 && !renderer.recipe().readsClock(), "--fps",
                             "there is one frame");
        const InputGuard guard(files);
        FrameWriter writer({.destination = destination, .source = {files.front()}, .guard = guard},
                           output_.encoding);
        Progress progress({}, "frames");
        const Played played = play(*clock(), renderer.startSequence(time_.start), writer,
                                   {.threads = output_.encoding.threads, .progress = progress.counter()});
        if (session.wantsJson()) {
            printJson({{"output", writer.firstPath().native()},
                       {"width", played.size.width},
                       {"height", played.size.height},
                       {"frames", played.frames}});
        }
        return ExitStatus::Success;
    }

private:
    Renderer makeRenderer(Session& session) const {
        RecipeText text = recipe_;
        text.source = source_;
        return {Recipe(text), session.device()};
    }

    [[nodiscard]] std::unique_ptr<FrameSource> clock() const {
        if (time_.frames.kind == FrameChoice::Kind::Every)
            throw SetupError("--frames: a shader has no last frame; give a number");
        return clockSource(Image(), time_.frames.count, time_.framesPerSecond);
    }

    RecipeText::Source source_;
    TimeFlags time_;
    RecipeText recipe_;
    OutputFlags output_;
};

}  // namespace

std::unique_ptr<DrawingCommand> makeRenderCommand() {
    return std::make_unique<RenderCommand>();
}

}  // namespace fragmill::cli
