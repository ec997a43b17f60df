#include "filters/host/shader_step.h"

#include "core/support/error.h"
#include "filters/host/picture_quad.h"
#include "filters/host/uniform_binder.h"
#include "filters/shader_files.h"

namespace fragmill {
namespace {

glsl::Finish finishFor(AlphaConvention alpha) {
    if (alpha == AlphaConvention::Straight) return glsl::Finish::AsItIs;
    return alpha == AlphaConvention::Premultiplied ? glsl::Finish::Unpremultiply : glsl::Finish::MakeOpaque;
}

class HostShaderStep final : public Step {
public:
    HostShaderStep(UniformBinder binder, std::optional<Size> canvas)
        : binder_(std::move(binder)), canvas_(canvas) {}

    void plan(ChainBuilder& chain) const override {
        chain.addWhole({program().name(), canvas_.value_or(chain.size()), program().dialect().inputRows},
                       [this, &frame = chain.frame()](Executor& executor, const Surface& input,
                                                      const SurfaceShape& wanted) {
                           return draw(executor, input, wanted, frame);
                       });
    }

    [[nodiscard]] std::vector<Path> files() const override { return binder_.files(); }

private:
    [[nodiscard]] const HostProgram& program() const { return binder_.program(); }

    Surface draw(Executor& executor, const Surface& input, SurfaceShape target, Frame& frame) const {
        const Dialect& dialect = program().dialect();
        target.layout = targetRows();
        if (!source_) source_ = program().source(Executor::glslVersion(), shaderFile("host/picture.vert"));

        Draw draw{source_,
                  {program().finish(finishFor(dialect.alpha)),
                   {"rowDirection", {target.layout == dialect.inputRows ? 1.0 : -1.0}}}};
        if (program().hasVertexShader()) draw.geometry = pictureQuad(program(), target.picture);
        binder_.bind(executor, hostState(executor, input, target.picture, frame), draw);
        // A pixel that is discarded, or that the author's vertex shader leaves bare, is transparent.
        const bool coversAll = !program().hasVertexShader() && !program().mentions("discard");
        Surface output{target,
                       executor.run({target.textureSize(),
                                     target.textureFormat(),
                                     {std::move(draw)},
                                     coversAll ? std::nullopt : std::optional(Color{})}),
                       coversAll && dialect.alpha == AlphaConvention::OutputIsOpaque};
        if (binder_.readsPreviousFrame()) frame.lastOutputs[this] = output;
        return output;
    }

    // Where the shader cannot tell, the target takes the input's rows, and a repeat needs no flip.
    [[nodiscard]] Layout targetRows() const {
        if (program().hasVertexShader()) return Layout::BottomUp;
        if (program().mentions("origin_upper_left")) return Layout::TopDown;
        if (!program().mentions("gl_FragCoord") && !program().mentions("dFdy")) {
            return program().dialect().inputRows;
        }
        return binder_.readsInput() ? program().dialect().filterRows : Layout::BottomUp;
    }

    HostState hostState(Executor& executor, const Surface& input, Size size, const Frame& frame) const {
        const Dialect& dialect = program().dialect();
        const auto asPicture = [&](const Surface& surface) {
            return HostState::Picture{
                asHostTexture(executor, surface, dialect.inputRows, dialect.alpha).texture, size,
                dialect.inputFilter};
        };
        HostState host{screenAndClock(size, frame)};
        host.values.merge(pictureTransforms(dialect, size));
        host.values[Supplied::InputSize] = host.values[Supplied::Resolution];
        host.values[Supplied::TexelSize] = {1.0 / size.width, 1.0 / size.height};
        if (input.texture) {
            host.input = binder_.readsInput() ? asPicture(input) : HostState::Picture{nullptr, size};
        }
        if (binder_.readsPreviousFrame()) {
            const auto last = frame.lastOutputs.find(this);
            const Surface& previous = last != frame.lastOutputs.end() ? last->second : input;
            if (previous.texture) host.previousFrame = asPicture(previous);
        }
        return host;
    }

    UniformBinder binder_;
    std::optional<Size> canvas_;
    mutable std::shared_ptr<const ProgramSource> source_;
};

}  // namespace

ProgramRequest takeProgramRequest(StepText& step, const std::vector<Assignment>& defines) {
    ProgramRequest request{.fragment = glsl::SourceFile::load(step.name), .defines = defines};
    if (const auto vertex = step.take("vertex")) request.vertex = glsl::SourceFile::load(*vertex);
    if (const auto dialect = step.take("dialect")) request.dialect = &dialectNamed(*dialect);
    return request;
}

std::unique_ptr<Step> makeHostShaderStep(const ProgramRequest& request,
                                         const std::vector<Assignment>& assignments,
                                         std::optional<Size> canvas, std::int64_t maxPixels) {
    const auto program = std::make_shared<const HostProgram>(request);
    return about(program->name(), [&] {
        return std::make_unique<HostShaderStep>(UniformBinder(program, assignments, {}, maxPixels), canvas);
    });
}

}  // namespace fragmill
