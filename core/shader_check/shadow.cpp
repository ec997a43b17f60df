#include "core/shader_check/shadow.h"

#include <spirv_cross/GLSL.std.450.h>
#include <spirv_cross/spirv.hpp>

#include "core/shader_check/data_flow.h"

namespace fragmill::shader_check {
namespace {

bool isAggregate(const Instruction& type) {
    return isAmong(type.opcode, {spv::OpTypeMatrix, spv::OpTypeArray, spv::OpTypeStruct});
}

// Whether a component of the result depends on other components of an argument of the same length.
bool mixesComponents(const Instruction& instruction) {
    return isLookup(instruction) ||
           isAmong(instruction.opcode, {spv::OpMatrixTimesVector, spv::OpVectorTimesMatrix}) ||
           isAmong(builtInOf(instruction).value_or(GLSLstd450Bad),
                   {GLSLstd450Cross, GLSLstd450Normalize, GLSLstd450Reflect, GLSLstd450Refract,
                    GLSLstd450FaceForward});
}

}  // namespace

Shadows::Shadows(const Module& module, ModuleWriter& writer, Ids shadowed)
    : module_(module), writer_(writer), shadowed_(std::move(shadowed)) {}

// A matrix's shadow is an array of vectors, so the same indices lead into both.
Id Shadows::shadowType(const Instruction& type) {
    const auto [partType, length] = type.first<2>();
    switch (type.opcode) {
        case spv::OpTypeVector: return writer_.type(spv::OpTypeVector, {writer_.uintType(), length});
        case spv::OpTypeMatrix:
        case spv::OpTypeArray: {
            const Id count = type.opcode == spv::OpTypeArray ? length : writer_.unsignedInteger(length);
            return writer_.type(spv::OpTypeArray, {shadowType(module_.definitionOf(partType)), count});
        }
        case spv::OpTypeStruct: {
            std::vector<Id> members;
            for (const Id member : type.operands) members.push_back(shadowType(module_.definitionOf(member)));
            return writer_.type(spv::OpTypeStruct, members);
        }
        default: return writer_.uintType();
    }
}

Id Shadows::variableFor(Id id) {
    Id& variable = variables_[id];
    if (variable == 0) variable = writer_.addGlobal(shadowType(module_.contentTypeOf(id)));
    return variable;
}

Id Shadows::pointerFor(Id pointer) {
    const Instruction& chain = module_.definitionOf(pointer);
    if (chain.opcode != spv::OpAccessChain) return variableFor(pointer);
    std::vector<Id> operands(chain.operands.begin(), chain.operands.end());
    operands.front() = pointerFor(operands.front());
    const Id pointee = shadowType(module_.contentTypeOf(pointer));
    return writer_.addValue(spv::OpAccessChain,
                            writer_.type(spv::OpTypePointer, {spv::StorageClassPrivate, pointee}), operands);
}

Id Shadows::shadowOf(Id id) {
    const auto known = values_.find(id);
    if (known != values_.end()) return known->second;
    const Id type = shadowType(module_.contentTypeOf(id));
    const Id root = module_.rootOf(id);
    const bool isInVariable = isAmong(module_.definitionOf(root).opcode,
                                      {spv::OpVariable, spv::OpFunctionParameter, spv::OpFunction});
    return has(root) && isInVariable ? writer_.addValue(spv::OpLoad, type, {pointerFor(id)})
                                     : writer_.zero(type);
}

void Shadows::store(Id pointer, Id shadow) {
    writer_.add(spv::OpStore, {pointerFor(pointer), shadow});
}

Id Shadows::folded(Id shadow, const Instruction& type) {
    const std::vector<Id> parts = module_.partsOf(type);
    Id bits = shadow;
    for (std::uint32_t i = 0; i < parts.size(); ++i) {
        const Instruction& partType = module_.definitionOf(parts[i]);
        const Id part =
            folded(writer_.addValue(spv::OpCompositeExtract, shadowType(partType), {shadow, i}), partType);
        bits = i == 0 ? part : writer_.addValue(spv::OpBitwiseOr, writer_.uintType(), {bits, part});
    }
    return bits;
}

Id Shadows::spread(Id bits, const Instruction& type) {
    std::vector<Id> parts = module_.partsOf(type);
    if (parts.empty()) return bits;
    std::unordered_map<Id, Id> byType;
    for (Id& part : parts) {
        if (!byType.contains(part)) byType[part] = spread(bits, module_.definitionOf(part));
        part = byType[part];
    }
    return writer_.addValue(spv::OpCompositeConstruct, shadowType(type), parts);
}

// Zero stands for no shadow yet.
Id Shadows::either(Id a, Id b, const Instruction& type) {
    if (a == 0) return b;
    if (!isAggregate(type)) return writer_.addValue(spv::OpBitwiseOr, shadowType(type), {a, b});
    return spread(writer_.addValue(spv::OpBitwiseOr, writer_.uintType(), {folded(a, type), folded(b, type)}),
                  type);
}

void Shadows::use(Id value) {
    if (!has(value)) return;
    const Id bits = folded(shadowOf(value), module_.typeOf(value));
    writer_.call("Use", {writer_.addValue(spv::OpBitwiseAnd, writer_.uintType(),
                                          {bits, writer_.unsignedInteger(~kUnwrittenBit)})});
}

void Shadows::taint(Id value, Id bits) {
    const Instruction& type = module_.typeOf(value);
    const Id added = isAggregate(type) ? spread(writer_.trimmed(bits, writer_.uintType()), type)
                                       : writer_.trimmed(bits, shadowType(type));
    values_[value] = either(shadowOf(value), added, type);
}

Id Shadows::paddedAt(Id pointer) {
    const Instruction& type = module_.contentTypeOf(pointer);
    return writer_.padded(isAggregate(type) ? folded(shadowOf(pointer), type) : shadowOf(pointer));
}

void Shadows::markUnwritten(Id variable) {
    store(variable, spread(writer_.unsignedInteger(kUnwrittenBit), module_.contentTypeOf(variable)));
}

void Shadows::before(const Instruction& instruction) {
    const auto [first, second] = instruction.first<2>();
    switch (instruction.opcode) {
        // The branch itself comes next, and nothing may stand between the two.
        case spv::OpSelectionMerge: return use(std::next(&instruction)->operands.front());
        case spv::OpBranchConditional: return use(first);
        case spv::OpFunctionCall: return passArguments(instruction);
        case spv::OpAccessChain:
            for (const Id index : instruction.operands.subspan(1)) use(index);
            return;
        case spv::OpReturnValue:
            if (has(module_.functionOf(instruction))) store(module_.functionOf(instruction), shadowOf(first));
            return;
        case spv::OpStore:
            if (module_.typeOf(first).operands.front() == spv::StorageClassOutput) use(second);
            if (has(module_.rootOf(first))) store(first, shadowOf(second));
            return;
        default: return;
    }
}

void Shadows::passArguments(const Instruction& call) {
    const auto [function] = call.first<1>();
    const std::vector<Id> arguments = argumentsOf(call);
    if (function == module_.named("fragmillShow")) return use(arguments.front());
    const std::vector<Id> parameters = module_.parametersOf(function);
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (has(parameters[i])) store(parameters[i], shadowOf(arguments[i]));
    }
}

void Shadows::takeArgumentsBack(const Instruction& call) {
    const std::vector<Id> arguments = argumentsOf(call);
    const std::vector<Id> parameters = module_.parametersOf(call.operands.front());
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        if (has(parameters[i]) && module_.typeOf(arguments[i]).opcode == spv::OpTypePointer)
            store(arguments[i], shadowOf(parameters[i]));
    }
}

void Shadows::after(const Instruction& instruction) {
    if (instruction.opcode == spv::OpFunctionCall) takeArgumentsBack(instruction);
    if (isAmong(builtInOf(instruction).value_or(GLSLstd450Bad), {GLSLstd450Modf, GLSLstd450Frexp})) {
        const auto [set, number, value, pointer] = instruction.first<4>();
        if (has(module_.rootOf(pointer))) store(pointer, shadowOf(value));
    }
    const bool isVariable =
        isAmong(instruction.opcode, {spv::OpVariable, spv::OpFunctionParameter, spv::OpFunction});
    if (isVariable || !has(instruction.result)) return;
    const Id shadow = shadowOfResult(instruction);
    if (shadow != 0) values_[instruction.result] = shadow;
}

Id Shadows::shadowOfResult(const Instruction& instruction) {
    switch (instruction.opcode) {
        case spv::OpLoad: return shadowOfLoad(instruction);
        case spv::OpFunctionCall: return shadowOf(instruction.operands.front());
        case spv::OpSelect: return shadowOfSelect(instruction);
        case spv::OpLogicalAnd:
        case spv::OpLogicalOr: return shadowOfLogic(instruction);
        case spv::OpPhi:
        case spv::OpCopyObject:
        case spv::OpVectorShuffle:
        case spv::OpCompositeConstruct:
        case spv::OpCompositeExtract:
        case spv::OpCompositeInsert: return mirrored(instruction);
        default: return shadowOfArithmetic(instruction);
    }
}

Id Shadows::shadowOfLoad(const Instruction& load) {
    const Id shadow = shadowOf(load.operands.front());
    if (!loadsNumbers(module_, load)) return shadow;
    const Instruction& type = module_.typeOf(load.result);
    const Id mask = writer_.unsignedInteger(~kUnwrittenBit);
    if (isAggregate(type))
        return spread(writer_.addValue(spv::OpBitwiseAnd, writer_.uintType(), {folded(shadow, type), mask}),
                      type);
    return writer_.addValue(spv::OpBitwiseAnd, shadowType(type), {shadow, spread(mask, type)});
}

// The side that is not chosen has no effect.
Id Shadows::shadowOfSelect(const Instruction& select) {
    const auto [condition, chosen, other] = select.first<3>();
    const Instruction& type = module_.typeOf(select.result);
    const Id shadow =
        writer_.addValue(spv::OpSelect, shadowType(type), {condition, shadowOf(chosen), shadowOf(other)});
    return has(condition) ? either(shadow, shadowOf(condition), type) : shadow;
}

// One side of && or || has no effect if the other decides the result.
Id Shadows::shadowOfLogic(const Instruction& instruction) {
    const auto [left, right] = instruction.first<2>();
    const Instruction& type = module_.typeOf(instruction.result);
    const Id none = writer_.zero(shadowType(type));
    const auto unlessDecidedBy = [&](Id other, Id side) {
        const Id shadow = shadowOf(side);
        return writer_.addValue(spv::OpSelect, shadowType(type),
                                instruction.opcode == spv::OpLogicalAnd ? std::vector{other, shadow, none}
                                                                        : std::vector{other, none, shadow});
    };
    const Id both = writer_.addValue(spv::OpBitwiseAnd, shadowType(type), {shadowOf(left), shadowOf(right)});
    const Id ofLeft = unlessDecidedBy(right, left);
    const Id ofRight = unlessDecidedBy(left, right);
    return either(both, either(ofLeft, ofRight, type), type);
}

Id Shadows::shadowOfArithmetic(const Instruction& instruction) {
    const Instruction& type = module_.typeOf(instruction.result);
    Id shadow = 0;
    for (const Id argument : argumentsOf(instruction)) {
        if (!has(argument)) continue;
        const Instruction& ownType = module_.contentTypeOf(argument);
        const bool isAligned =
            shadowType(ownType) == shadowType(type) && !isAggregate(type) && !mixesComponents(instruction);
        const Id own = shadowOf(argument);
        shadow = either(shadow, isAligned ? own : spread(folded(own, ownType), type), type);
    }
    return shadow;
}

// An instruction that only moves scalars about moves their shadows in the same way.
Id Shadows::mirrored(const Instruction& instruction) {
    const Id type = shadowType(module_.typeOf(instruction.result));
    std::vector<Id> operands(instruction.operands.begin(), instruction.operands.end());
    if (instruction.opcode == spv::OpPhi) {
        // Each value is followed by its block. No code may stand before a phi, so no shadow can be loaded.
        for (std::size_t i = 0; i < operands.size(); i += 2)
            operands[i] = values_.contains(operands[i]) ? values_.at(operands[i]) : writer_.zero(type);
    } else {
        const std::size_t values = argumentsOf(instruction).size();
        for (std::size_t i = 0; i < values; ++i) operands[i] = shadowOf(operands[i]);
    }
    return writer_.addValue(instruction.opcode, type, operands);
}

}  // namespace fragmill::shader_check
