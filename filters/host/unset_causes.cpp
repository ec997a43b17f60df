#include "filters/host/unset_causes.h"

#include <algorithm>
#include <span>

namespace fragmill {
namespace {

using shader_check::Finding;
using shader_check::Inspection;
using UnsetUniforms = std::vector<const glsl::Variable*>;

// Floats lie between 0 and 1 and rise from one to the next, so that none cancels another and bounds are in
// order.
void giveTrialValues(DrawContext& context, const UnsetUniforms& uniforms, Draw& draw) {
    double count = 0;
    for (const glsl::Variable* uniform : uniforms) {
        if (uniform->texture == TextureKind::Flat) {
            std::erase_if(draw.inputs,
                          [&](const TextureInput& input) { return input.name == uniform->glName; });
            draw.inputs.push_back({uniform->glName,
                                   context.executor.run({.size = {1, 1}, .clear = Color{0.4, 0.6, 0.8, 1}}),
                                   {}});
        }
        if (!uniform->type.isNumeric()) continue;
        std::vector<double> values(
            uniform->type.components() * static_cast<std::size_t>(std::max(uniform->type.arrayLength, 1)), 1);
        if (uniform->type.kind == ValueType::Kind::Float)
            std::ranges::generate(values, [&] { return 1 - 2 / (++count + 2.3); });
        draw.uniforms.push_back({uniform->glName, std::move(values)});
    }
}

}  // namespace

void inspectBoundDraw(DrawContext& context, const UniformBinder& binder, const HostState& host,
                      const Draw& draw, Size size, Layout rows) {
    Inspection* inspection = context.inspection;
    if (inspection == nullptr) return;
    Inspection before{.findings = inspection->findings};
    binder.program().inspect(context, draw, size, rows, host.frameTime);
    if (inspection->findings.size() == before.findings.size()) return;

    const auto findingsWith = [&](const UnsetUniforms& uniforms) {
        Inspection trial{.checks = true, .allowed = inspection->allowed, .targets = inspection->targets};
        DrawContext aside = context;
        aside.inspection = &trial;
        Draw changed = draw;
        giveTrialValues(context, uniforms, changed);
        binder.program().inspect(aside, changed, size, rows, host.frameTime);
        return trial;
    };
    const UnsetUniforms unset = binder.unsetUniforms(host);
    if (unset.empty()) return;
    Inspection withAll = findingsWith(unset);
    std::vector<Finding*> cured;
    for (Finding& finding : inspection->findings) {
        if (before.earlier(finding) == nullptr && withAll.earlier(finding) == nullptr)
            cured.push_back(&finding);
    }
    if (cured.empty()) return;

    // Each trial is a draw. A uniform is a cause if its value alone cures the finding, or if the others' do
    // not.
    constexpr std::size_t kMostTried = 32;
    for (const glsl::Variable* uniform : std::span(unset).first(std::min(unset.size(), kMostTried))) {
        UnsetUniforms others = unset;
        std::erase(others, uniform);
        Inspection withOne = findingsWith({uniform});
        Inspection withOthers = findingsWith(others);
        for (Finding* finding : cured) {
            if (withOne.earlier(*finding) == nullptr || withOthers.earlier(*finding) != nullptr)
                finding->unsetUniforms.push_back(uniform->name);
        }
    }
    for (Finding* finding : cured) {
        if (finding->unsetUniforms.empty())
            std::ranges::transform(unset, std::back_inserter(finding->unsetUniforms), &glsl::Variable::name);
    }
}

}  // namespace fragmill
