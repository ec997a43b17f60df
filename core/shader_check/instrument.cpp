#include "core/shader_check/instrument.h"

#include <utility>

#include <fmt/core.h>
#include <spirv_cross/spirv.hpp>

#include "core/glsl/compile.h"
#include "core/support/embedded.h"

namespace fragmill {

// The GLSL in this folder.
EmbeddedFiles probeFiles();

namespace shader_check {
namespace {

class LineInstrumenter final : public Instrumenter {
public:
    using Instrumenter::Instrumenter;

private:
    void before(const Instruction& instruction) override {
        isNewLine_ = isNewLine_ || module().startsLine(instruction);
        // Newer versions of glslang give a function's final return the line of its closing brace.
        const bool isFinalReturn =
            instruction.opcode == spv::OpReturn && std::next(&instruction)->opcode == spv::OpFunctionEnd;
        if (instruction.opcode == spv::OpUnreachable || isFinalReturn || !std::exchange(isNewLine_, false))
            return;
        if (const auto site = sites().numberOf({module().placeOf(instruction)}))
            writer().call("Reached", {writer().integer(*site)});
    }

    void after(const Instruction& instruction) override {
        if (module().startsLine(instruction) && !module().allowsCodeBefore(instruction)) isNewLine_ = true;
    }

    bool isNewLine_ = false;
};

class OriginInstrumenter final : public Instrumenter {
public:
    using Instrumenter::Instrumenter;

private:
    // A constant that is not finite counts as made by whatever uses it.
    void after(const Instruction& instruction) override {
        const std::uint32_t opcode = instruction.opcode;
        const glsl::Place place = module().placeOf(instruction);
        const bool computes = (opcode >= spv::OpFNegate && opcode <= spv::OpDot) || opcode == spv::OpExtInst;
        if (computes) watch(place, instruction.result, argumentsOf(instruction));
        if (isLookup(instruction) || opcode == spv::OpBitcast) watch(place, instruction.result, {});
        if (opcode == spv::OpStore) {
            const auto [pointer, value] = instruction.first<2>();
            if (module().isConstant(value)) watch(place, value, {});
        }
    }

    void atEnd() override { writer().call("ReportOrigins"); }

    void watch(glsl::Place place, Id result, const std::vector<Id>& arguments) {
        const auto isFloat = [&](Id value) {
            return module().scalarTypeOf(value).opcode == spv::OpTypeFloat;
        };
        const std::optional<int> site = isFloat(result) ? sites().numberOf({place}) : std::nullopt;
        if (!site) return;
        for (const Id column : writer().widened(result)) {
            for (const Id argument : arguments) {
                if (module().isConstant(argument) || !isFloat(argument)) continue;
                for (const Id part : writer().widened(argument)) writer().call("Operand", {part});
            }
            writer().call("Result", {writer().integer(*site), column});
        }
    }
};

}  // namespace

std::string_view probeFile(std::string_view name) {
    return contentOf(probeFiles(), name);
}

std::unique_ptr<const Module> compileWithProbes(const glsl::Preprocessed& shader, glsl::ShaderStage stage) {
    const std::string before = fmt::format("#define IS_VERTEX {:d}\n{}", stage == glsl::ShaderStage::Vertex,
                                           probeFile("probes.glsl"));
    return std::make_unique<const Module>(
        glsl::compileWrapped(shader, stage, {.before = before, .after = probeFile("probes_main.glsl")}));
}

Instrumented Instrumenter::run() {
    const Id last = module_.named("fragmillAtEnd");
    for (const Instruction& instruction : module_.code()) {
        const Id function = module_.functionOf(instruction);
        if (function == last && instruction.opcode == spv::OpReturn) atEnd();
        if (module_.allowsCodeBefore(instruction)) before(instruction);
        if (instruction.opcode == spv::OpKill) {
            stopInsteadOf(instruction);
            continue;
        }
        write(instruction);
        if (function != 0) after(instruction);
    }
    return {writer_.finish(), sites_.sites()};
}

void Instrumenter::stopInsteadOf(const Instruction& discard) {
    writer_.call("Stop");
    const Instruction& returnType = module_.typeOf(module_.functionOf(discard));
    if (returnType.opcode == spv::OpTypeVoid) return writer_.add(spv::OpReturn, {});
    writer_.add(spv::OpReturnValue, {writer_.addValue(spv::OpUndef, returnType.result, {})});
}

Instrumented instrumentLines(const Module& module, const SiteFilter& filter) {
    return LineInstrumenter(module, SiteTable(filter)).run();
}

Instrumented instrumentOrigins(const Module& module, const SiteFilter& filter) {
    return OriginInstrumenter(module, SiteTable(filter)).run();
}

}  // namespace shader_check

}  // namespace fragmill
