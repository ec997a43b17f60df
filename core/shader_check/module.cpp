#include "core/shader_check/module.h"

#include <algorithm>
#include <bit>

#include <spirv_cross/spirv.hpp>

#include "core/glsl/compile.h"
#include "core/glsl/modernize.h"

namespace fragmill::shader_check {

bool isAmong(std::uint32_t opcode, std::initializer_list<std::uint32_t> opcodes) {
    return std::ranges::count(opcodes, opcode) > 0;
}

std::optional<std::uint32_t> builtInOf(const Instruction& instruction) {
    if (instruction.opcode != spv::OpExtInst) return std::nullopt;
    const auto [set, number] = instruction.first<2>();
    return number;
}

bool isLookup(const Instruction& instruction) {
    return instruction.opcode >= spv::OpImageSampleImplicitLod &&
           instruction.opcode <= spv::OpImageDrefGather;
}

bool isDerivative(const Instruction& instruction) {
    return instruction.opcode >= spv::OpDPdx && instruction.opcode <= spv::OpFwidthCoarse;
}

std::vector<Id> argumentsOf(const Instruction& instruction) {
    const std::span<const Id> operands = instruction.operands;
    std::vector<Id> arguments(operands.begin(), operands.end());
    const auto [first, second] = instruction.first<2>();
    if (isLookup(instruction)) {
        // A mask stands between the required operands and the optional ones.
        const bool hasThird = isAmong(
            instruction.opcode, {spv::OpImageSampleDrefImplicitLod, spv::OpImageSampleDrefExplicitLod,
                                 spv::OpImageSampleProjDrefImplicitLod, spv::OpImageSampleProjDrefExplicitLod,
                                 spv::OpImageGather, spv::OpImageDrefGather});
        const std::ptrdiff_t required = hasThird ? 3 : 2;
        if (std::ssize(arguments) > required) arguments.erase(arguments.begin() + required);
        return arguments;
    }
    switch (instruction.opcode) {
        case spv::OpExtInst: return {operands.begin() + 2, operands.end()};
        case spv::OpFunctionCall: return {operands.begin() + 1, operands.end()};
        case spv::OpLoad:
        case spv::OpArrayLength:
        case spv::OpCompositeExtract: return {first};
        case spv::OpCompositeInsert:
        case spv::OpVectorShuffle: return {first, second};
        case spv::OpConstant:
        case spv::OpFunction:
        case spv::OpVariable: return {};
        default: return arguments;
    }
}

Module::Module(glsl::Spirv spirv) : spirv_(std::move(spirv)) {
    Context context;
    for (const Instruction& instruction : glsl::instructionsOf(spirv_)) {
        if (instruction.opcode == spv::OpLine) {
            context = {glsl::placeOfLine(instruction), context.function, true};
            continue;
        }
        if (instruction.opcode == spv::OpFunction) context = {context.place, instruction.result, true};
        note(instruction);
        code_.push_back(instruction);
        contexts_.push_back(context);
        context.startsLine = false;
    }
}

void Module::note(const Instruction& instruction) {
    if (instruction.result != 0) definitions_[instruction.result] = code_.size();
    const auto [first, second] = instruction.first<2>();
    if (instruction.opcode == spv::OpEntryPoint) entryPoint_ = second;
    if (instruction.opcode == spv::OpDecorate && second == spv::DecorationRelaxedPrecision)
        relaxed_.insert(first);
    if (instruction.opcode == spv::OpName) {
        // glslang names a function with its parameters' types after a parenthesis.
        const std::string_view full = glsl::debugNameIn(instruction).name;
        const std::string name(full.substr(0, full.find('(')));
        names_[first] = glsl::withAuthorsNames(name);
        ids_.emplace(name, first);
    }
    if (instruction.opcode == spv::OpMemberName) {
        const Instruction ofMember{.operands = instruction.operands.subspan(1)};
        memberNames_[{first, second}] = glsl::withAuthorsNames(std::string(glsl::debugNameIn(ofMember).name));
    }
}

const Module::Context& Module::contextOf(const Instruction& instruction) const {
    return contexts_[static_cast<std::size_t>(&instruction - code_.data())];
}

glsl::Place Module::placeOf(const Instruction& instruction) const {
    return contextOf(instruction).place;
}

Id Module::functionOf(const Instruction& instruction) const {
    return contextOf(instruction).function;
}

bool Module::startsLine(const Instruction& instruction) const {
    return contextOf(instruction).startsLine;
}

bool Module::allowsCodeBefore(const Instruction& instruction) const {
    return functionOf(instruction) != 0 &&
           !isAmong(instruction.opcode, {spv::OpFunction, spv::OpFunctionParameter, spv::OpFunctionEnd,
                                         spv::OpLabel, spv::OpVariable, spv::OpPhi}) &&
           !isAmong(std::prev(&instruction)->opcode, {spv::OpSelectionMerge, spv::OpLoopMerge});
}

const Instruction& Module::scalarTypeOf(Id value) const {
    const Instruction* type = &typeOf(value);
    while (type->opcode == spv::OpTypeVector || type->opcode == spv::OpTypeMatrix) {
        const auto [elementType] = type->first<1>();
        type = &definitionOf(elementType);
    }
    return *type;
}

const Instruction& Module::contentTypeOf(Id value) const {
    const Instruction& type = typeOf(value);
    const auto [storage, pointee] = type.first<2>();
    return type.opcode == spv::OpTypePointer ? definitionOf(pointee) : type;
}

std::vector<Id> Module::partsOf(const Instruction& type) const {
    std::vector<Id> parts;
    const auto [partType, length] = type.first<2>();
    if (type.opcode == spv::OpTypeStruct) parts.assign(type.operands.begin(), type.operands.end());
    if (isAmong(type.opcode, {spv::OpTypeVector, spv::OpTypeMatrix})) parts.assign(length, partType);
    // An array's type has the id of its length, where the others have the number itself.
    if (type.opcode == spv::OpTypeArray) parts.assign(definitionOf(length).operands.front(), partType);
    return parts;
}

bool Module::isConstant(Id value) const {
    return isAmong(definitionOf(value).opcode, {spv::OpConstant, spv::OpConstantComposite});
}

std::vector<float> Module::floatsIn(Id value) const {
    if (!isConstant(value) || scalarTypeOf(value).opcode != spv::OpTypeFloat) return {};
    const Instruction& constant = definitionOf(value);
    if (constant.opcode == spv::OpConstant) return {std::bit_cast<float>(constant.operands.front())};
    std::vector<float> numbers;
    for (const Id part : constant.operands) std::ranges::copy(floatsIn(part), std::back_inserter(numbers));
    return numbers;
}

Id Module::rootOf(Id pointer) const {
    while (definitionOf(pointer).opcode == spv::OpAccessChain)
        pointer = definitionOf(pointer).operands.front();
    return pointer;
}

std::vector<Id> Module::parametersOf(Id function) const {
    std::vector<Id> parameters;
    for (std::size_t i = definitions_.at(function) + 1; code_[i].opcode == spv::OpFunctionParameter; ++i)
        parameters.push_back(code_[i].result);
    return parameters;
}

std::string Module::nameOf(Id id) const {
    const auto found = names_.find(id);
    return found != names_.end() ? found->second : "";
}

std::string Module::memberName(Id type, std::uint32_t member) const {
    const auto found = memberNames_.find({type, member});
    return found != memberNames_.end() ? found->second : "";
}

Id Module::named(std::string_view name) const {
    const auto found = ids_.find(name);
    return found != ids_.end() ? found->second : 0;
}

}  // namespace fragmill::shader_check
