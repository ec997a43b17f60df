#include "filters/shader_file/shader_needs.h"

#include <algorithm>

#include "core/support/suggest.h"
#include "filters/host/host_draw.h"
#include "filters/shader_file/test_picture.h"
#include "filters/shader_file/vertex_search.h"

namespace fragmill {
namespace {

using Motion = ShaderNeeds::Motion;

// Later kinds of motion ask for all that earlier ones do, or matter more.
void addNeedsOfProgram(const UniformBinder& binder, const HostState& host, ShaderNeeds& needs) {
    using enum UniformSemantic;
    const auto raiseIf = [&](bool isNeeded, Motion motion) {
        if (isNeeded) needs.motion = std::max(needs.motion, motion);
    };
    raiseIf(binder.reads({Time, ChannelTimes, FrameIndex, Date, CalendarDate}), Motion::Clock);
    raiseIf(binder.reads({CursorChangeTime, FocusTime}), Motion::Cursor);
    raiseIf(binder.reads({Progress}) && !host.named.contains("progress"), Motion::Transition);
    raiseIf(binder.readsPreviousFrame(), Motion::Feedback);
    needs.readsMouse = needs.readsMouse || binder.reads({Mouse});
    for (const glsl::Variable* uniform : binder.unsetUniforms(host)) {
        const std::string entry = fmt::format("{} {}", uniform->type.spelling(), uniform->name);
        if (!uniform->name.starts_with("fragmill") && std::ranges::count(needs.unsetUniforms, entry) == 0)
            needs.unsetUniforms.push_back(entry);
    }
}

ShaderNeeds needsOfOnePass(std::shared_ptr<const HostProgram> program, const ProgramRequest& request) {
    ShaderNeeds needs;
    if (std::optional<VertexShaderMatch> match = findVertexShader(*program, request)) {
        needs.vertexShader = match->path.filename();
        program = std::move(match->program);
    }
    const UniformBinder binder(program, {}, {}, request.run);
    HostState host = pictureState(program->dialect(), kTestPictureSize, {});
    if (binder.inputSampler() != nullptr || binder.readsPreviousFrame()) {
        needs.input =
            program->dialect().isTerminal ? ShaderNeeds::Input::Terminal : ShaderNeeds::Input::Picture;
        host.input = {nullptr, kTestPictureSize};
    }
    addNeedsOfProgram(binder, host, needs);
    return needs;
}

// Whether the pass reads what it, or a later pass, drew in an earlier frame.
bool readsThePast(const multipass::MultipassShader& shader, std::size_t pass,
                  const multipass::BufferName& read) {
    const multipass::Buffer* buffer = findNamed(shader.buffers, read.name);
    const auto drawsIt = [&](const multipass::Pass& other) { return other.target == read.name; };
    if (read.framesAgo > 0) return true;
    return buffer != nullptr && buffer->lifetime == PassBuffer::Lifetime::Sequence &&
           std::ranges::any_of(std::span(shader.passes).subspan(pass), drawsIt);
}

// Only the names count, and not the values.
HostState stateOfPass(const multipass::MultipassShader& shader, const multipass::Pass& pass) {
    HostState host = pictureState(*shader.dialect, kTestPictureSize, {});
    host.named = pass.uniforms;
    for (const Parameter& parameter : shader.parameters) {
        if (parameter.defaultText) host.named.try_emplace(parameter.name);
    }
    for (const auto& [name, formula] : pass.formulas) host.named.try_emplace(name);
    for (const multipass::Channel& channel : pass.channels) {
        host.channels.try_emplace(channel.sampler);
        host.named.try_emplace(channel.sizeUniform);
    }
    return host;
}

ShaderNeeds needsOfPasses(const CompiledFile& file, const RunContext& run) {
    const multipass::MultipassShader& shader = *file.multipass;
    ShaderNeeds needs;
    if (shader.screen) needs.input = ShaderNeeds::Input::Picture;
    for (std::size_t i = 0; i < shader.passes.size(); ++i) {
        const multipass::Pass& pass = shader.passes[i];
        addNeedsOfProgram(UniformBinder(file.programs[i], {}, {}, run), stateOfPass(shader, pass), needs);
        for (const multipass::Channel& channel : pass.channels) {
            const auto* media = std::get_if<multipass::Media>(&channel.source);
            const auto* buffer = std::get_if<multipass::BufferName>(&channel.source);
            if (media != nullptr && media->takesInput) needs.input = ShaderNeeds::Input::Picture;
            if (buffer != nullptr && readsThePast(shader, i, *buffer)) needs.motion = Motion::Feedback;
        }
    }
    return needs;
}

}  // namespace

ShaderNeeds needsOf(const CompiledFile& file, const ProgramRequest& request) {
    if (file.multipass) return needsOfPasses(file, request.run);
    if (file.programs.empty()) return {.input = ShaderNeeds::Input::Picture};
    return needsOfOnePass(file.programs.front(), request);
}

}  // namespace fragmill
