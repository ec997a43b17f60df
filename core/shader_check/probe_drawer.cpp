#include "core/shader_check/probe_drawer.h"

#include <algorithm>

#include <fmt/core.h>

#include "core/support/suggest.h"
#include "core/support/text.h"

namespace fragmill::shader_check {

ProbeDrawer::ProbeDrawer(DrawContext& context, const Subject& subject, glsl::ShaderStage stage,
                         const Draw& draw)
    : context_(context),
      subject_(subject),
      stage_(stage),
      policy_(context.inspection->policy()),
      draw_(draw),
      size_(subject.size) {
    // Wide enough for the vertices of any mesh, and with room for those that its triangles skip.
    constexpr int kSheetWidth = 2048;
    constexpr int kSpareRows = 32;
    draw_.blend = Blend::Replace;
    if (!isVertex()) return;
    size_ = {kSheetWidth, divideRoundingUp(draw.geometry.count, kSheetWidth) + kSpareRows};
    draw_.geometry.primitive = Primitive::Points;
    draw_.depth = DepthUse::Ignore;
    draw_.uniforms.push_back(Uniform::ofIntegers("fragmillSheet", {size_.width, size_.height}));
}

const glsl::Preprocessed& ProbeDrawer::shader() const {
    return isVertex() ? *subject_.vertex : subject_.fragment;
}

InstrumentedProgram ProbeDrawer::programOf(Instrumented shader) const {
    InstrumentedProgram program{std::move(shader.sites), glsl::reflect(shader.spirv)};
    ProgramSource source = *draw_.program;
    const auto version = static_cast<int>(parseInteger(splitAtSpaces(source.vertex).at(1)).value_or(0));
    (isVertex() ? source.vertex : source.fragment) = glsl::toEs(shader.spirv, version);
    if (isVertex()) {
        source.fragment = fmt::format(
            "#version {0} es\nflat in highp uvec4 {1};\nout highp uvec4 target;\nvoid main() {{ target = "
            "{1}; }}",
            version, findNamed(program.interface.outputs, "fragmillFindings")->glName);
    }
    program.source = std::make_shared<const ProgramSource>(std::move(source));
    return program;
}

// Uniforms may come under the author's names, which the compiled program does not have.
Pass ProbeDrawer::passFor(const InstrumentedProgram& program, const std::vector<Uniform>& uniforms,
                          TextureFormat format) const {
    Draw draw = draw_;
    draw.program = program.source;
    std::ranges::copy(uniforms, std::back_inserter(draw.uniforms));
    const auto translate = [&](std::string& name) {
        if (const glsl::Variable* variable = findNamed(program.interface.uniforms, name))
            name = variable->glName;
    };
    for (Uniform& uniform : draw.uniforms) translate(uniform.name);
    for (TextureInput& input : draw.inputs) translate(input.name);
    return {.size = size_, .format = format, .draws = {std::move(draw)}, .clear = Color{}};
}

void ProbeDrawer::download(const Pass& pass, void* topRow, std::size_t stride) const {
    Executor::download(context_.executor.run(pass), Rect::of(size_), topRow, stride);
    if (!isFlipped()) return;
    const auto row = [&](int y) {
        return static_cast<std::uint8_t*>(topRow) + static_cast<std::size_t>(y) * stride;
    };
    for (int y = 0; y < size_.height / 2; ++y)
        std::swap_ranges(row(y), row(y + 1), row(size_.height - 1 - y));
}

std::vector<Report> ProbeDrawer::reports(const InstrumentedProgram& program,
                                         const std::vector<Uniform>& uniforms) const {
    std::vector<Report> reports(static_cast<std::size_t>(size_.area()));
    download(passFor(program, uniforms, TextureFormat::Rgba32Uint), reports.data(),
             static_cast<std::size_t>(size_.width) * sizeof(Report));
    return reports;
}

Report ProbeDrawer::reportAt(std::size_t index, const InstrumentedProgram& program,
                             const std::vector<Uniform>& uniforms) const {
    const int row = static_cast<int>(index) / size_.width;
    const Rect pixel{static_cast<int>(index) % size_.width, isFlipped() ? size_.height - 1 - row : row, 1, 1};
    Pass pass = passFor(program, uniforms, TextureFormat::Rgba32Uint);
    pass.scissor = pixel;
    Report report{};
    Executor::download(context_.executor.run(pass), pixel, &report, sizeof report);
    return report;
}

Image ProbeDrawer::picture(const InstrumentedProgram& program) const {
    Image image(size_, Depth::Bits8);
    download(passFor(program, {}, TextureFormat::Rgba8), image.address(0, 0), image.stride());
    return image;
}

Finding ProbeDrawer::findingAt(const glsl::SourceFiles& files, const Site& site, const Tally& tally) const {
    Finding finding = Finding::at(files, site.place, *site.check);
    if (!site.subject.empty()) finding.message = site.subject;
    const auto first = static_cast<int>(tally.first);
    finding.isOfVertices = isVertex();
    finding.count = tally.count;
    finding.x = isVertex() ? first : first % size_.width;
    finding.y = isVertex() ? 0 : first / size_.width;
    return finding;
}

void ProbeDrawer::mark(std::size_t index) const {
    if (!inspection().marksPixels || isVertex()) return;
    const std::int64_t frame =
        std::max<std::int64_t>(0, subject_.frameTime.index - subject_.frameTime.warmUp);
    inspection().marksFor(frame, size_)[index] = true;
}

}  // namespace fragmill::shader_check
