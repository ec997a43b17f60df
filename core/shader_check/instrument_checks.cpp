#include "core/shader_check/instrument_checks.h"

#include <algorithm>
#include <optional>
#include <utility>

#include <spirv_cross/spirv.hpp>

#include "core/shader_check/data_flow.h"
#include "core/shader_check/marked_source.h"
#include "core/shader_check/shadow.h"
#include "core/shader_check/unwritten.h"
#include "core/support/error.h"

namespace fragmill::shader_check {
namespace {

enum class Round { Failures, Uses };

std::optional<UnwrittenVariables> unwrittenIn(const CheckedModule& shader) {
    if (!shader.followsUnwritten) return std::nullopt;
    return UnwrittenVariables(*shader.module);
}

Ids shadowedFor(const Module& module, const std::vector<Site>& followed,
                const std::optional<UnwrittenVariables>& unwritten) {
    Ids results;
    for (const Site& site : followed) results.insert(site.results.begin(), site.results.end());
    Ids shadowed = dependentsOf(module, results, Loads::PassItOn);
    if (unwritten) shadowed.insert(unwritten->holders().begin(), unwritten->holders().end());
    return shadowed;
}

class CheckInstrumenter final : public Instrumenter {
public:
    CheckInstrumenter(const CheckedModule& shader, SiteTable table, Round round)
        : Instrumenter(*shader.module, std::move(table)),
          mipmappedSamplers_(shader.mipmappedSamplers),
          varyingsRead_(shader.varyingsRead),
          round_(round),
          called_(calledFunctions(module())),
          unwritten_(unwrittenIn(shader)),
          shadows_(module(), writer(), shadowedFor(module(), sites().sites(), unwritten_)) {}

private:
    struct Loop {
        Id firstBlock;
        Id merge;
        Id site;
        Id iterationsBefore;
    };

    // A global that counts a pixel's arrivals at the derivatives of one site.
    struct Arrivals {
        Id counter = 0;
        int derivatives = 0;
    };

    [[nodiscard]] bool canRun(const Instruction& instruction) const {
        return called_.contains(module().functionOf(instruction));
    }

    void before(const Instruction& instruction) override {
        if (!canRun(instruction)) return;
        followLoops(instruction);
        if (unwritten_) {
            for (const Id variable : unwritten_->forgottenBefore(instruction))
                shadows_.markUnwritten(variable);
            if (unwritten_->isStandIn(instruction)) return;
        }
        if (instruction.opcode == spv::OpReturnValue) checkReturn(instruction);
        shadows_.before(instruction);
    }

    void after(const Instruction& instruction) override {
        if (!canRun(instruction)) return;
        shadows_.after(instruction);
        checkArguments(instruction);
        if (isDerivative(instruction)) checkQuad(instruction, kDerivativeCheck);
        if (choosesMipmap(instruction)) checkQuad(instruction, kMipmapCheck);
        switch (instruction.opcode) {
            case spv::OpLabel: startedBlock_ = instruction.result; break;
            case spv::OpAccessChain:
            case spv::OpVectorExtractDynamic: checkIndices(instruction); break;
            case spv::OpImageFetch: checkFetch(instruction); break;
            case spv::OpLoad: checkLoad(instruction); break;
            default: break;
        }
    }

    void atEnd() override {
        for (const auto& [site, arrivals] : arrivals_) {
            writer().call("PartOfQuad",
                          {writer().addValue(spv::OpLoad, writer().floatType(), {arrivals.counter})});
            writer().call(round_ == Round::Uses ? "WithdrawUnlessWrong" : "Note", {writer().integer(site)});
        }
        for (const Id varying : varyingsRead_) checkVarying(varying);
        if (hasLoops_) writer().call("CheckLoopBudget");
        writer().call(round_ == Round::Uses ? "ReportNan" : "ReportNotFinite");
    }

    [[nodiscard]] Site siteAt(const Instruction& instruction, const Check& check) const {
        return {module().placeOf(instruction), &check, "", {instruction.result}};
    }

    void probe(const Check& check, const std::vector<Id>& values) {
        std::vector<Id> arguments;
        arguments.reserve(values.size());
        for (const Id value : values) arguments.push_back(writer().widened(value).front());
        writer().call(check.probe, arguments);
    }

    // These follow a probe. The first is for what does harm whether or not a result is used.
    void reportAtOnce(int site) {
        if (round_ == Round::Uses) writer().call("Watch", {writer().integer(site)});
        writer().call("Note", {writer().integer(site)});
    }

    void reportIfUsed(int site, Id result) {
        if (round_ == Round::Failures) return reportAtOnce(site);
        writer().call("Watch", {writer().integer(site)});
        shadows_.taint(result, writer().call("Taint", {writer().integer(site)}));
    }

    void checkArguments(const Instruction& instruction) {
        if (cannotFail(instruction)) return;
        const std::optional<std::uint32_t> builtIn = builtInOf(instruction);
        for (const Check& check : builtIn ? checksOfBuiltIn(*builtIn) : checksOfOpcode(instruction.opcode)) {
            const std::vector<Id> arguments = argumentsOf(instruction);
            std::vector<Id> values;
            for (const std::size_t position : check.arguments) values.push_back(arguments[position]);
            const std::optional<int> site = sites().numberOf(siteAt(instruction, check));
            if (!site) continue;
            probe(check, values);
            if (isUnfolded(arguments.front())) {
                reportAtOnce(*site);
            } else {
                reportIfUsed(*site, instruction.result);
            }
        }
    }

    // Most divisions have a constant on one side, and probes at all of them would be slow to compile.
    [[nodiscard]] bool cannotFail(const Instruction& instruction) const {
        if (instruction.opcode != spv::OpFDiv) return false;
        return module().typeOf(instruction.result).opcode == spv::OpTypeMatrix ||
               std::ranges::any_of(instruction.operands, [&](Id operand) {
                   const std::vector<float> numbers = module().floatsIn(operand);
                   return !numbers.empty() && std::ranges::count(numbers, 0.0F) == 0;
               });
    }

    // The compiler may have converted the argument, or made a vector of it.
    [[nodiscard]] bool isUnfolded(Id argument) const {
        const Instruction& definition = module().definitionOf(argument);
        const auto [first] = definition.first<1>();
        if (definition.opcode == spv::OpFunctionCall) return module().nameOf(first) == kUnfolded;
        return isAmong(definition.opcode,
                       {spv::OpConvertSToF, spv::OpConvertUToF, spv::OpCompositeConstruct}) &&
               isUnfolded(first);
    }

    // Where a function ends without a return statement, glslang returns an undefined value.
    void checkReturn(const Instruction& instruction) {
        const auto [value] = instruction.first<1>();
        if (module().definitionOf(value).opcode != spv::OpUndef) return;
        const glsl::Place start = module().placeOf(module().definitionOf(module().functionOf(instruction)));
        const std::optional<int> site = sites().numberOf({start, &kReturnCheck, "", {value}});
        if (!site) return;
        probe(kReturnCheck, {});
        reportIfUsed(*site, value);
    }

    void checkFetch(const Instruction& fetch) {
        const auto [image, texel, options, level, offset] = fetch.first<5>();
        if ((options & spv::ImageOperandsLodMask) == 0) return;
        const std::optional<int> site = sites().numberOf(siteAt(fetch, kFetchCheck));
        if (!site) return;
        const Id type = module().typeOf(texel).result;
        const Id size = writer().addValue(spv::OpImageQuerySizeLod, type, {image, level});
        // The offset of an array's texel has no layer, but fragmill gives such samplers nothing to read.
        const bool isOffset = offset != 0 && module().typeOf(offset).result == type;
        probe(kFetchCheck, {isOffset ? writer().addValue(spv::OpIAdd, type, {texel, offset}) : texel, size});
        if (round_ == Round::Uses) {
            writer().call("Watch", {writer().integer(*site)});
            writer().call("Spread");
        }
        reportIfUsed(*site, fetch.result);
    }

    // The instruction has a composite or a pointer to one, and then an index for each level that it enters.
    // The compiler has checked the indices that are constant.
    void checkIndices(const Instruction& instruction) {
        const Instruction* type = &module().contentTypeOf(instruction.operands.front());
        for (const Id index : instruction.operands.subspan(1)) {
            const std::vector<Id> parts = module().partsOf(*type);
            if (parts.empty()) return;
            if (module().isConstant(index)) {
                const auto [position] = module().definitionOf(index).first<1>();
                type = &module().definitionOf(parts.at(position));
                continue;
            }
            type = &module().definitionOf(parts.front());
            const std::optional<int> site = sites().numberOf({module().placeOf(instruction), &kIndexCheck});
            if (!site) continue;
            probe(kIndexCheck, {index, writer().number(static_cast<float>(parts.size()))});
            reportAtOnce(*site);
        }
    }

    void checkLoad(const Instruction& load) {
        const auto [pointer] = load.first<1>();
        if (!unwritten_ || !unwritten_->holders().contains(module().rootOf(pointer)) ||
            !loadsNumbers(module(), load))
            return;
        const std::optional<int> site = sites().numberOf(unwritten_->siteOf(load));
        if (!site) return;
        writer().call(kUnwrittenCheck.probe, {shadows_.paddedAt(pointer)});
        reportIfUsed(*site, load.result);
    }

    // The fragment shader may read only some components, so it is enough that one is written.
    void checkVarying(Id varying) {
        if (!unwritten_ || !unwritten_->holders().contains(varying) ||
            !isAmong(module().contentTypeOf(varying).opcode,
                     {spv::OpTypeFloat, spv::OpTypeInt, spv::OpTypeVector}))
            return;
        const std::optional<int> site = sites().numberOf(unwritten_->siteOfOutput(varying));
        if (!site) return;
        writer().call("WhollyUnwritten", {shadows_.paddedAt(varying)});
        reportAtOnce(*site);
    }

    [[nodiscard]] bool choosesMipmap(const Instruction& instruction) const {
        if (!isAmong(instruction.opcode, {spv::OpImageSampleImplicitLod, spv::OpImageSampleProjImplicitLod}))
            return false;
        const Instruction& load = module().definitionOf(instruction.operands.front());
        return load.opcode == spv::OpLoad && isMipmapped(module().rootOf(load.operands.front()));
    }

    // A parameter counts if every call gives it a mipmapped sampler.
    [[nodiscard]] bool isMipmapped(Id sampler) const {
        const Instruction& definition = module().definitionOf(sampler);
        if (definition.opcode != spv::OpFunctionParameter || mipmappedSamplers_.empty())
            return mipmappedSamplers_.contains(sampler);
        const Id function = module().functionOf(definition);
        const std::vector<Id> parameters = module().parametersOf(function);
        const auto position =
            static_cast<std::size_t>(std::ranges::find(parameters, sampler) - parameters.begin());
        return std::ranges::all_of(module().code(), [&](const Instruction& call) {
            return call.opcode != spv::OpFunctionCall || call.operands.front() != function || !canRun(call) ||
                   isMipmapped(module().rootOf(argumentsOf(call)[position]));
        });
    }

    // Whether the whole quad came here is known only at the end, so until then the result counts as
    // undefined.
    void checkQuad(const Instruction& instruction, const Check& check) {
        const std::optional<int> site = sites().numberOf(siteAt(instruction, check));
        if (!site) return;
        Arrivals& arrivals = arrivals_[*site];
        if (arrivals.counter == 0) arrivals.counter = writer().addGlobal(writer().floatType());
        // The weights differ, so that one side of a ?: does not make up for the other.
        const Id weight = writer().number(static_cast<float>(++arrivals.derivatives));
        const Id count = writer().addValue(spv::OpLoad, writer().floatType(), {arrivals.counter});
        writer().add(spv::OpStore, {arrivals.counter, writer().call("Arrive", {count, weight})});
        if (round_ == Round::Failures) return;
        probe(check, {});
        reportIfUsed(*site, instruction.result);
    }

    void followLoops(const Instruction& instruction) {
        const Id started = std::exchange(startedBlock_, 0);
        if (!loops_.empty() && started == loops_.back().merge) {
            writer().call("Leave", {loops_.back().site, loops_.back().iterationsBefore});
            loops_.pop_back();
        }
        if (!loops_.empty() && started == loops_.back().firstBlock) writer().call("Iterate");
        if (instruction.opcode == spv::OpBranch) beginLoopIfEntered(instruction);
    }

    // A loop is entered by a branch forward to its header, a block that starts with an OpLoopMerge.
    void beginLoopIfEntered(const Instruction& branch) {
        const Instruction* label = &module().definitionOf(branch.operands.front());
        const Instruction& header = *std::next(label);
        if (label < &branch || header.opcode != spv::OpLoopMerge) return;
        const std::optional<int> site = sites().numberOf({module().placeOf(header), &kLoopCheck});
        if (!site) return;
        const auto [merge] = header.first<1>();
        const auto [firstBlock] = std::next(&header)->first<1>();
        loops_.push_back({firstBlock, merge, writer().integer(*site), writer().call("Begin")});
        hasLoops_ = true;
    }

    const Ids& mipmappedSamplers_;
    const Ids& varyingsRead_;
    Round round_;
    Ids called_;
    std::optional<UnwrittenVariables> unwritten_;
    Shadows shadows_;
    std::map<int, Arrivals> arrivals_;  // by site
    Id startedBlock_ = 0;               // until its first instruction that can have another before it
    std::vector<Loop> loops_;           // those that are open, outermost first
    bool hasLoops_ = false;
};

}  // namespace

CheckedModule compileForChecks(const glsl::Preprocessed& shader, glsl::ShaderStage stage,
                               const Targets& targets) {
    const bool followsUnwritten = kUnwrittenCheck.appliesTo(targets);
    const auto compile = [&](const glsl::Tokens& tokens) {
        const glsl::Preprocessed marked{shader.files,
                                        followsUnwritten ? withUnwrittenLocalsMarked(tokens) : tokens};
        CheckedModule checked;
        checked.module = compileWithProbes(marked, stage);
        checked.followsUnwritten = followsUnwritten;
        return checked;
    };
    try {
        return compile(withConstantCallsRepeated(shader.tokens));
    } catch (const SetupError&) {
        // A call was repeated where GLSL needs a constant, as in the offset of a lookup.
        return compile(shader.tokens);
    }
}

Instrumented instrumentChecks(const CheckedModule& shader, const SiteFilter& filter) {
    return CheckInstrumenter(shader, SiteTable(filter), Round::Failures).run();
}

Instrumented instrumentUses(const CheckedModule& shader, std::span<const Site> followed) {
    return CheckInstrumenter(shader, SiteTable(followed), Round::Uses).run();
}

}  // namespace fragmill::shader_check
