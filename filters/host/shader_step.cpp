#include "filters/host/shader_step.h"

#include "core/glsl/flatten.h"
#include "core/glsl/lookups.h"
#include "core/support/error.h"
#include "filters/host/host_draw.h"
#include "filters/host/host_kernel.h"
#include "filters/host/terminal.h"
#include "filters/host/uniform_binder.h"
#include "filters/host/varyings.h"

namespace fragmill {
namespace {

// The cheapest filter that reads the same values.
Sampling::Filter filterFor(glsl::Reach reach, Sampling::Filter hosts) {
    const bool readsCentres = hosts == Sampling::Filter::Trilinear ? reach <= glsl::Reach::FixedOffsets
                                                                   : reach <= glsl::Reach::TexelCentres;
    return readsCentres ? Sampling::Filter::Nearest : hosts;
}

class HostShaderStep final : public Step {
public:
    HostShaderStep(UniformBinder binder, std::optional<Size> canvas)
        : binder_(std::move(binder)), canvas_(canvas) {
        // The previous frame may be the input's own texture, which can have only one filter.
        if (canvas_ || !readsInput() || binder_.readsPreviousFrame() || program().hasVertexShader()) return;
        flat_ = glsl::flattened(program().fragment());
    }

    void plan(ChainBuilder& chain) const override {
        chain.liftBounds();
        const Size size = canvas_.value_or(chain.size());
        const HostState host = hostValues(size, chain.frameTime());
        const glsl::Lookups lookups = inputLookups(host, size);
        if (std::optional<Kernel> kernel = asKernel(host, lookups, chain.cache())) {
            if (chain.isInspected()) addInspection(chain, host);
            return chain.add(std::move(*kernel));
        }

        const PassBuffer lastOutput{.handle = lastOutput_,
                                    .size = size,
                                    .depth = chain.depth(),
                                    .lifetime = PassBuffer::Lifetime::Sequence};
        const Sampling::Filter filter = filterFor(lookups.reach, dialect().inputFilter);
        const bool isInspectedApart = chain.isInspected() && filter != dialect().inputFilter;
        if (isInspectedApart) addInspection(chain, host);
        chain.addWhole(
            {.name = program().name(),
             .outputSize = size,
             .preferredInput = dialect().inputRows,
             .draw = [=, this](DrawContext context, const Surface& input, const SurfaceShape& wanted) {
                 if (isInspectedApart) context.inspection = nullptr;
                 const HostState state = withPictures(context.executor, host, inputOrStandIn(context, input),
                                                      context.buffers.read(lastOutput), filter);
                 Surface output = draw(context, state, wanted);
                 if (binder_.readsPreviousFrame()) context.buffers.write(lastOutput, output);
                 return output;
             }});
    }

    [[nodiscard]] Traits traits() const override {
        using enum UniformSemantic;
        return {.isUsersShader = true,
                .readsClock = binder_.reads({Time, TimeDelta, ChannelTimes, FrameRate, Date}),
                .keepsRange = true};
    }

private:
    [[nodiscard]] const HostProgram& program() const { return binder_.program(); }
    [[nodiscard]] const Dialect& dialect() const { return program().dialect(); }
    [[nodiscard]] bool readsInput() const { return binder_.inputSampler() != nullptr; }

    // Where the shader cannot tell, the target takes the input's rows, and a repeat needs no flip.
    [[nodiscard]] Layout targetRows() const {
        if (program().hasVertexShader()) return Layout::BottomUp;
        if (program().mentions("origin_upper_left")) return Layout::TopDown;
        if (!program().mentions("gl_FragCoord") && !program().mentions("dFdy")) return dialect().inputRows;
        return !canvas_ || readsInput() || program().mentions("canvasSize") ? dialect().filterRows
                                                                            : Layout::BottomUp;
    }

    // The shader is inspected as its host would run it. A kernel or a cheaper filter still draws the picture,
    // so that it is the same as without an inspection.
    void addInspection(ChainBuilder& chain, const HostState& host) const {
        chain.addWhole({.name = program().name(),
                        .outputSize = chain.size(),
                        .draw = [=, this](DrawContext& context, const Surface& input, const SurfaceShape&) {
                            pictureDraw(
                                context, binder_,
                                withPictures(context.executor, host, input, nullptr, dialect().inputFilter),
                                input.shape.picture, targetRows(), finishFor(dialect().alpha));
                            return input;
                        }});
    }

    // All but the textures.
    [[nodiscard]] HostState hostValues(Size size, const FrameTime& frameTime) const {
        HostState host = pictureState(dialect(), size, frameTime);
        if (!canvas_) host.input = {nullptr, size};
        return host;
    }

    [[nodiscard]] glsl::Lookups inputLookups(const HostState& host, Size size) const {
        if (!flat_) return {};
        glsl::KnownValues known;
        for (const glsl::Variable& uniform : program().uniforms()) {
            for (const double value : binder_.valuesFor(host, uniform).value_or(std::vector<double>{})) {
                known[uniform.name].emplace_back(glsl::Affine{value});
            }
        }
        const glsl::MaybeAffine x = glsl::Affine{.constant = 0.5, .perColumn = 1};
        const glsl::MaybeAffine y = glsl::Affine{.constant = 0.5, .perRow = 1};
        const glsl::Affine width{static_cast<double>(size.width)};
        const glsl::Affine height{static_cast<double>(size.height)};
        known["gl_FragCoord"] = {x, targetRows() == dialect().inputRows ? y : height - y};
        for (const glsl::Variable& varying : program().varyings()) {
            if (getsTexCoord(varying)) known[varying.name] = {x / width, y / height};
        }
        return glsl::traceLookups(*flat_, binder_.inputSampler()->name, size, known);
    }

    [[nodiscard]] std::optional<Kernel> asKernel(const HostState& host, const glsl::Lookups& lookups,
                                                 StepCache& cache) const {
        // A kernel's neighbours are clamped at the picture's edges.
        const bool clamps = dialect().wrap == WrapRule::Clamp;
        if (lookups.reach > (clamps ? glsl::Reach::Neighbours : glsl::Reach::OwnTexel)) return std::nullopt;
        const auto [entry, isNew] = cache.get(kernelSources_).try_emplace(lookups.offsets);
        std::optional<std::string>& source = entry->second;
        if (isNew) {
            source = hostKernelSource(glsl::withOffsetsAsCoordinates(*flat_, lookups.offsets),
                                      *binder_.inputSampler(),
                                      {dialect().alpha, dialect().inputRows, targetRows(),
                                       program().finish(finishFor(dialect().alpha))});
        }
        if (!source) return std::nullopt;
        return Kernel{.step = program().name(),
                      .function = std::string(kHostKernelFunction),
                      .source = *source,
                      .reads = lookups.reach == glsl::Reach::OwnTexel ? Reads::Pixel : Reads::Neighbours,
                      .alpha = dialect().alpha == AlphaConvention::OutputIsOpaque ? AlphaEffect::MakesOpaque
                                                                                  : AlphaEffect::Any,
                      .inputs =
                          [this, host](DrawContext& context, Rect) {
                              Draw bound;
                              binder_.bind(context, host, bound);
                              return KernelInputs{.uniforms = std::move(bound.uniforms)};
                          },
                      .output = KernelOutput::Unclamped,
                      .fusion = Fusion::None,
                      .cost = ProgramSource::Cost::Unknown};
    }

    // Drawn by itself, a terminal's shader gets a terminal.
    const Surface& inputOrStandIn(DrawContext& context, const Surface& input) const {
        if (!canvas_ || !dialect().isTerminal || !readsInput()) return input;
        Surface& terminal = context.cache.get(terminal_);
        if (!terminal.texture)
            terminal =
                upload(context.executor, terminalPicture(*canvas_), Rect::of(*canvas_), dialect().inputRows);
        return terminal;
    }

    HostState withPictures(Executor& executor, HostState host, const Surface& input,
                           const Surface* lastOutput, Sampling::Filter filter) const {
        const auto asPicture = [&](const Surface& surface) {
            return HostState::Texture{
                asSampled(executor, surface, dialect().inputRows, dialect().alpha).texture,
                surface.shape.picture, filter};
        };
        if (input.texture) {
            host.input = readsInput() ? asPicture(input) : HostState::Texture{.size = input.shape.picture};
        }
        if (binder_.readsPreviousFrame()) {
            const Surface& previous = lastOutput != nullptr ? *lastOutput : input;
            if (previous.texture) host.previousFrame = asPicture(previous);
        }
        return host;
    }

    Surface draw(DrawContext& context, const HostState& host, SurfaceShape target) const {
        target.layout = targetRows();
        const Pass pass{.size = target.textureSize(),
                        .format = target.textureFormat(),
                        .draws = {pictureDraw(context, binder_, host, target.picture, target.layout,
                                              finishFor(dialect().alpha))},
                        .clear = coversAll(program()) ? std::nullopt : std::optional(Color{})};
        return {.shape = target,
                .texture = context.executor.run(pass),
                .knownOpaque = coversAll(program()) && dialect().alpha == AlphaConvention::OutputIsOpaque};
    }

    UniformBinder binder_;
    std::optional<Size> canvas_;
    std::optional<glsl::Spirv> flat_;
    PassBufferHandle lastOutput_;
    CacheHandle<Surface> terminal_;
    // A source is empty where the shader cannot be a kernel.
    CacheHandle<std::map<glsl::LookupOffsets, std::optional<std::string>>> kernelSources_;
};

}  // namespace

void unescapeUniformNames(StepText& step) {
    constexpr std::string_view kEscape = "uniform.";
    for (Assignment& assignment : step.assignments) {
        if (assignment.name.starts_with(kEscape)) assignment.name.erase(0, kEscape.size());
    }
}

ProgramRequest takeProgramRequest(StepText& step, const glsl::Environment& environment,
                                  const RunContext& run) {
    ProgramRequest request{
        .run = run, .fragment = glsl::SourceFile::load(step.name, run), .environment = environment};
    if (const auto vertex = step.take("vertex")) request.vertex = glsl::SourceFile::load(*vertex, run);
    if (const auto dialect = step.take("dialect")) request.dialect = &dialectNamed(*dialect);
    return request;
}

std::unique_ptr<Step> makeHostShaderStep(const ProgramRequest& request,
                                         const std::vector<Assignment>& assignments,
                                         std::optional<Size> canvas) {
    const auto program = std::make_shared<const HostProgram>(request);
    return withContext(program->name(), [&] {
        return std::make_unique<HostShaderStep>(UniformBinder(program, assignments, {}, request.run), canvas);
    });
}

}  // namespace fragmill
