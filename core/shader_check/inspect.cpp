#include "core/shader_check/inspect.h"

#include "core/shader_check/precision_inspector.h"
#include "core/shader_check/stage_inspector.h"

namespace fragmill::shader_check {

struct InstrumentedPrograms {
    std::map<glsl::ShaderStage, StageInspector> stages;
    PrecisionInspector precision;
};

void inspect(DrawContext& context, const Subject& subject, const Draw& draw) {
    using glsl::ShaderStage;
    const Inspection* inspection = context.inspection;
    if (inspection == nullptr) return;
    InstrumentedPrograms& programs = context.cache.get(subject.instrumented);
    for (const ShaderStage stage : {ShaderStage::Vertex, ShaderStage::Fragment}) {
        if (stage == ShaderStage::Vertex && subject.vertex == nullptr) continue;
        const ProbeDrawer drawer(context, subject, stage, draw);
        if (inspection->coversLines) programs.stages[stage].cover(drawer);
        if (inspection->checks) programs.stages[stage].check(drawer);
        if (stage == ShaderStage::Fragment && inspection->targets.contains(Target::Mobile))
            programs.precision.check(drawer);
    }
}

}  // namespace fragmill::shader_check
