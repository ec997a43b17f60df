#include "core/shader_check/instrument_rounding.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <spirv_cross/GLSL.std.450.h>
#include <spirv_cross/spirv.hpp>

#include "core/glsl/compile.h"
#include "core/glsl/declarations.h"
#include "core/glsl/value_type.h"
#include "core/shader_check/data_flow.h"
#include "core/shader_check/expression.h"
#include "core/support/text.h"

namespace fragmill::shader_check {
namespace {

using Names = std::set<std::string, std::less<>>;

// Returns the names that are lowp wherever they are declared.
Names lowpNamesIn(const glsl::Tokens& tokens) {
    Names lowp;
    Names others;
    std::string_view precision = "highp";
    for (std::size_t i = 2; i < tokens.size(); ++i) {
        if (tokens[i - 2] == "precision" && tokens[i] == "float") precision = tokens[i - 1].text;
        if (!glsl::isBeingDeclared(tokens, i) || !ValueType::parse(tokens[i - 1].text)) continue;
        const std::string_view qualifier = tokens[i - 2].text;
        const bool isLowp = (isAmongWords(qualifier, "lowp mediump highp") ? qualifier : precision) == "lowp";
        (isLowp ? lowp : others).insert(tokens[i].text);
    }
    std::erase_if(lowp, [&](const std::string& name) { return others.contains(name); });
    return lowp;
}

// Whether the result may need more bits than its arguments have.
bool isInexact(const Instruction& instruction) {
    if (const auto builtIn = builtInOf(instruction)) {
        return !isAmong(*builtIn,
                        {GLSLstd450FAbs, GLSLstd450FSign, GLSLstd450Floor, GLSLstd450Ceil, GLSLstd450Trunc,
                         GLSLstd450Round, GLSLstd450Step, GLSLstd450FMin, GLSLstd450FMax, GLSLstd450FClamp});
    }
    const std::uint32_t opcode = instruction.opcode;
    return (opcode >= spv::OpIAdd && opcode <= spv::OpDot) ||
           (opcode >= spv::OpConvertFToU && opcode <= spv::OpConvertUToF) ||
           opcode == spv::OpShiftLeftLogical || isLookup(instruction) || isDerivative(instruction);
}

class RoundingInstrumenter final : public Instrumenter {
public:
    RoundingInstrumenter(const Module& module, const SiteFilter& filter, Names lowp)
        : Instrumenter(module, SiteTable(filter)), lowp_(std::move(lowp)), called_(calledFunctions(module)) {}

    [[nodiscard]] const std::vector<Rounding>& roundings() const { return roundings_; }

private:
    void write(const Instruction& instruction) override {
        const auto [first, second] = instruction.first<2>();
        place_ = module().placeOf(instruction);
        // The device itself must not lower the precision.
        if ((instruction.opcode == spv::OpDecorate && second == spv::DecorationRelaxedPrecision) ||
            (instruction.opcode == spv::OpMemberDecorate &&
             instruction.operands.back() == spv::DecorationRelaxedPrecision))
            return;
        if (place_.file == 0 || !called_.contains(module().functionOf(instruction)))
            return writer().copy(instruction);
        if (instruction.opcode == spv::OpStore)
            return writer().add(spv::OpStore, {first, stored(second, first)});
        if (instruction.opcode == spv::OpLoad) return writeLoad(instruction);
        const bool computes = isInexact(instruction) || builtInOf(instruction);
        if (computes && module().isRelaxed(instruction.result)) return writeOperation(instruction);
        writer().copy(instruction);
    }

    // What the shader's own variables hold was rounded when it was stored.
    void writeLoad(const Instruction& load) {
        const auto [pointer] = load.first<1>();
        const auto [storage] = module().typeOf(pointer).first<1>();
        const Id variable = module().rootOf(pointer);
        const bool isGiven = !isAmong(storage, {spv::StorageClassFunction, spv::StorageClassPrivate});
        if (!isGiven || !module().isRelaxed(load.result) || !loadsNumbers(module(), load))
            return writer().copy(load);
        const Id value = writer().addValue(spv::OpLoad, load.type, {pointer});
        writer().replace(load, rounded(value, load.type, expressionOf(module(), pointer), isLowp(variable)));
    }

    Id stored(Id value, Id pointer) {
        const Id variable = module().rootOf(pointer);
        if (!module().isRelaxed(variable)) return value;
        const bool fits = module().isConstant(value) ? !isOutOfRange(value) : module().isRelaxed(value);
        if (fits && !isLowp(variable)) return value;
        return rounded(value, module().typeOf(value).result, expressionOf(module(), value), isLowp(variable));
    }

    void writeOperation(const Instruction& instruction) {
        const std::string text = expressionOf(module(), instruction.result);
        const std::uint32_t builtIn = builtInOf(instruction).value_or(GLSLstd450Bad);
        const std::vector<Id> arguments = argumentsOf(instruction);
        Id result = 0;
        if (isAmong(builtIn, {GLSLstd450Length, GLSLstd450Distance, GLSLstd450Normalize}) &&
            module().typeOf(arguments.front()).opcode == spv::OpTypeVector) {
            result = throughSquaredLength(instruction, text);
        } else {
            std::vector<Id> operands(instruction.operands.begin(), instruction.operands.end());
            const auto firstArgument = operands.end() - (isLookup(instruction) ? 0 : std::ssize(arguments));
            std::transform(firstArgument, operands.end(), firstArgument, [&](Id argument) {
                return isOutOfRange(argument) ? rounded(argument, module().typeOf(argument).result,
                                                        expressionOf(module(), argument))
                                              : argument;
            });
            result = writer().addValue(instruction.opcode, instruction.type, operands);
        }
        writer().replace(instruction,
                         isInexact(instruction) ? rounded(result, instruction.type, text) : result);
    }

    // The precision of these functions is that of their formulas, whose dot product overflows long before
    // the result would.
    Id throughSquaredLength(const Instruction& call, const std::string& text) {
        const auto [set, builtIn, first, second] = call.first<4>();
        const Id scalar = writer().floatType();
        const Id vector = builtIn == GLSLstd450Distance
                              ? writer().addValue(spv::OpFSub, module().typeOf(first).result, {first, second})
                              : first;
        const Id square = rounded(writer().addValue(spv::OpDot, scalar, {vector, vector}), scalar,
                                  fmt::format("the squared length in {}", text));
        if (builtIn != GLSLstd450Normalize)
            return writer().addValue(spv::OpExtInst, scalar, {set, GLSLstd450Sqrt, square});
        const Id scale = writer().addValue(spv::OpExtInst, scalar, {set, GLSLstd450InverseSqrt, square});
        return writer().addValue(spv::OpVectorTimesScalar, call.type, {vector, scale});
    }

    [[nodiscard]] bool isLowp(Id variable) const { return lowp_.contains(module().nameOf(variable)); }

    // Other constants lose no more than any result does, so they are left as they are.
    [[nodiscard]] bool isOutOfRange(Id value) const {
        return std::ranges::any_of(module().floatsIn(value), [](float number) {
            return number != 0 && (std::abs(number) > kLargestMediump || std::abs(number) < kSmallestMediump);
        });
    }

    Id rounded(Id value, Id typeId, const std::string& expression, bool isLowp = false) {
        const Instruction& type = module().definitionOf(typeId);
        std::vector<Id> parts = module().partsOf(type);
        if (type.opcode == spv::OpTypeMatrix) {
            for (std::uint32_t i = 0; i < parts.size(); ++i)
                parts[i] = rounded(writer().addValue(spv::OpCompositeExtract, parts[i], {value, i}), parts[i],
                                   expression, isLowp);
            return writer().addValue(spv::OpCompositeConstruct, typeId, parts);
        }
        const Instruction& scalar =
            type.opcode == spv::OpTypeVector ? module().definitionOf(parts.front()) : type;
        if (!isAmong(scalar.opcode, {spv::OpTypeFloat, spv::OpTypeInt})) return value;
        const std::optional<int> site = sites().numberOf({place_, &kPrecisionCheck, expression});
        if (!site) return value;

        constexpr auto kProbes = enumNames<Rounding>({{"Mediump", Rounding::Mediump},
                                                      {"Lowp", Rounding::Lowp},
                                                      {"MediumpInt", Rounding::MediumpInt},
                                                      {"MediumpUint", Rounding::MediumpUint}});
        Rounding rounding = isLowp ? Rounding::Lowp : Rounding::Mediump;
        if (scalar.opcode == spv::OpTypeInt)
            rounding = scalar.result == writer().uintType() ? Rounding::MediumpUint : Rounding::MediumpInt;
        roundings_.resize(sites().sites().size());
        roundings_[static_cast<std::size_t>(*site)] = rounding;
        const Id four = writer().padded(value);
        return writer().trimmed(writer().call(nameIn(kProbes, rounding), {writer().integer(*site), four}),
                                typeId);
    }

    Names lowp_;
    Ids called_;
    glsl::Place place_;
    std::vector<Rounding> roundings_;
};

}  // namespace

// Only in GLSL ES does glslang work out the precision of each operation.
Rounded instrumentRounding(const glsl::Preprocessed& shader, RoundedOutput output, const SiteFilter& filter) {
    const std::string before = fmt::format("#define LOCATES {:d}\n{}", output == RoundedOutput::Location,
                                           probeFile("rounding.glsl"));
    const Module module(
        glsl::compileWrapped(shader, glsl::ShaderStage::Fragment,
                             {.isEs = true, .before = before, .after = probeFile("rounding_main.glsl")}));
    RoundingInstrumenter instrumenter(module, filter, lowpNamesIn(shader.tokens));
    Instrumented instrumented = instrumenter.run();
    return {std::move(instrumented), instrumenter.roundings()};
}

}  // namespace fragmill::shader_check
