#include "filters/multipass/pass_program.h"

#include "core/glsl/flatten.h"
#include "core/glsl/lookups.h"
#include "core/support/suggest.h"
#include "filters/host/host_draw.h"
#include "filters/host/varyings.h"

namespace fragmill::multipass {
namespace {

constexpr int kQuadCorners = 6;

// Two triangles that meet between the top right and the bottom left corner.
BufferRef uploadQuad(Edges edges) {
    const auto [left, top, right, bottom] = edges;
    const Numbers corners{left, top, right, top, left, bottom, left, bottom, right, top, right, bottom};
    return Executor::uploadFloats(std::vector<float>(corners.begin(), corners.end()));
}

// The program has no vertex shader, and its target's rows run as those of its textures do.
glsl::KnownValues knownValuesOf(const HostProgram& program, const HostState& host, Size target) {
    glsl::KnownValues known;
    for (const auto& [name, numbers] : host.named) {
        for (const double value : numbers) known[name].emplace_back(glsl::Affine{value});
    }
    const glsl::MaybeAffine x = glsl::Affine{.constant = 0.5, .perColumn = 1};
    const glsl::MaybeAffine y = glsl::Affine{.constant = 0.5, .perRow = 1};
    const glsl::Affine width{static_cast<double>(target.width)};
    const glsl::Affine height{static_cast<double>(target.height)};
    for (const glsl::Variable& varying : program.varyings()) {
        if (getsTexCoord(varying)) known[varying.name] = {x / width, y / height};
    }
    return known;
}

}  // namespace

PassProgram::PassProgram(std::shared_ptr<const HostProgram> program, const ParameterValues& values,
                         Filtering filtering, const RunContext& run)
    : binder_(std::move(program), {}, {}, run) {
    const HostProgram& own = binder_.program();
    for (const glsl::Variable& uniform : own.uniforms()) {
        if (const auto value = values.find(uniform.name); value != values.end()) values_.insert(*value);
    }
    if (filtering == Filtering::WhereItShows && !own.hasVertexShader())
        flat_ = glsl::flattened(own.fragment());
}

// An attribute that the host does not feed has GL's default, as it has there.
Geometry PassProgram::quadFor(const std::map<std::string, Edges>& attributes) const {
    Geometry quad{.count = kQuadCorners};
    for (const glsl::Variable& attribute : program().attributes()) {
        AttributeInput& input =
            quad.attributes.emplace_back(AttributeInput{.name = attribute.glName, .components = 2});
        const auto* named = findNamed(program().dialect().attributes, attribute.name);
        if (named != nullptr && named->semantic == VertexInput::Color) input.constant = {1, 1, 1, 1};
        if (const auto edges = attributes.find(attribute.name); edges != attributes.end())
            input.floats = uploadQuad(edges->second);
    }
    return quad;
}

HostState PassProgram::stateFor(const PlannedPass& planned, const FrameTime& frameTime) const {
    HostState host = pictureState(program().dialect(), planned.target.picture, frameTime);
    host.named = values_;
    host.named.insert(planned.uniforms.begin(), planned.uniforms.end());
    if (!planned.attributes.empty()) host.quad = quadFor(planned.attributes);
    return host;
}

void PassProgram::dropIdleFilters(StepCache& cache, const std::map<std::string, Size>& textureSizes,
                                  Size target, HostState& host) const {
    if (!flat_) return;
    Tracing& tracing = cache.get(tracing_);
    if (tracing.textureSizes != textureSizes || tracing.target != target || tracing.uniforms != host.named) {
        tracing = {.textureSizes = textureSizes, .target = target, .uniforms = host.named};
        const glsl::KnownValues known = knownValuesOf(program(), host, target);
        for (const auto& [sampler, size] : textureSizes) {
            if (glsl::traceLookups(*flat_, sampler, size, known).reach <= glsl::Reach::TexelCentres)
                tracing.atCentres.push_back(sampler);
        }
    }
    for (const std::string& sampler : tracing.atCentres) {
        Sampling::Filter& filter = host.channels.at(sampler).sampling.filter;
        if (filter == Sampling::Filter::Linear) filter = Sampling::Filter::Nearest;
    }
}

Draw PassProgram::draw(DrawContext& context, const Pass& pass, const HostState& host, Size size,
                       glsl::Finish finish) const {
    DrawContext own = context;
    if (pass.author == Pass::Author::Host) own.inspection = nullptr;
    return pictureDraw(own, binder_, host, size, pass.rows, finish);
}

}  // namespace fragmill::multipass
