#include "core/shader_check/module_writer.h"

#include <algorithm>
#include <bit>

#include <fmt/core.h>
#include <spirv_cross/spirv.hpp>

namespace fragmill::shader_check {
namespace {

constexpr std::uint32_t kScalarBits = 32;
constexpr std::uint32_t kUnsigned = 0;
constexpr std::uint32_t kSigned = 1;

void appendWords(glsl::Spirv& code, std::uint32_t opcode, const std::vector<Id>& operands) {
    code.push_back(opcode | static_cast<std::uint32_t>(operands.size() + 1) << spv::WordCountShift);
    code.insert(code.end(), operands.begin(), operands.end());
}

}  // namespace

ModuleWriter::ModuleWriter(const Module& module) : module_(module) {
    std::ranges::copy(glsl::headerOf(module.spirv()), std::back_inserter(header_));
    for (const Instruction& instruction : module.code()) {
        if (!isAmong(instruction.opcode, {spv::OpTypeInt, spv::OpTypeFloat, spv::OpTypeVector})) continue;
        const std::vector<Id> operands(instruction.operands.begin(), instruction.operands.end());
        declared_[{instruction.opcode, 0, operands}] = instruction.result;
        if (instruction.opcode == spv::OpTypeVector)
            vectorShapes_[instruction.result] = {operands.front(), operands.back()};
    }
}

void ModuleWriter::copy(const Instruction& instruction) {
    glsl::Spirv& section = module_.functionOf(instruction) == 0 ? declarations_ : functions_;
    section.insert(section.end(), instruction.words.begin(), instruction.words.end());
}

void ModuleWriter::add(std::uint32_t opcode, const std::vector<Id>& operands) {
    appendWords(functions_, opcode, operands);
}

Id ModuleWriter::addValue(std::uint32_t opcode, Id type, const std::vector<Id>& operands) {
    const Id result = glsl::takeFreshId(header_);
    glsl::appendInstruction(functions_, {opcode, type, result, operands});
    addedTypes_[result] = type;
    return result;
}

void ModuleWriter::replace(const Instruction& instruction, Id value) {
    add(spv::OpCopyObject, {instruction.type, instruction.result, value});
}

Id ModuleWriter::call(std::string_view probe, const std::vector<Id>& arguments) {
    const Id function = module_.named(fmt::format("fragmill{}", probe));
    std::vector<Id> operands{function};
    std::ranges::copy(arguments, std::back_inserter(operands));
    return addValue(spv::OpFunctionCall, module_.definitionOf(function).type, operands);
}

Id ModuleWriter::declare(std::uint32_t opcode, Id type, const std::vector<Id>& operands) {
    const Id id = glsl::takeFreshId(header_);
    std::vector<Id> words = type != 0 ? std::vector{type, id} : std::vector{id};
    std::ranges::copy(operands, std::back_inserter(words));
    appendWords(addedDeclarations_, opcode, words);
    addedTypes_[id] = type;
    return id;
}

Id ModuleWriter::declareOnce(std::uint32_t opcode, Id type, const std::vector<Id>& operands) {
    Id& id = declared_[{opcode, type, operands}];
    if (id == 0) id = declare(opcode, type, operands);
    return id;
}

Id ModuleWriter::type(std::uint32_t opcode, const std::vector<Id>& operands) {
    const Id id = declareOnce(opcode, 0, operands);
    if (opcode == spv::OpTypeVector) vectorShapes_[id] = {operands.front(), operands.back()};
    return id;
}

Id ModuleWriter::floatType() {
    return type(spv::OpTypeFloat, {kScalarBits});
}

Id ModuleWriter::uintType() {
    return type(spv::OpTypeInt, {kScalarBits, kUnsigned});
}

Id ModuleWriter::integer(int value) {
    return declareOnce(spv::OpConstant, type(spv::OpTypeInt, {kScalarBits, kSigned}),
                       {static_cast<std::uint32_t>(value)});
}

Id ModuleWriter::unsignedInteger(std::uint32_t value) {
    return declareOnce(spv::OpConstant, uintType(), {value});
}

Id ModuleWriter::number(float value) {
    return declareOnce(spv::OpConstant, floatType(), {std::bit_cast<std::uint32_t>(value)});
}

Id ModuleWriter::zero(Id type) {
    return declareOnce(spv::OpConstantNull, type, {});
}

Id ModuleWriter::addGlobal(Id type) {
    const Id pointer = this->type(spv::OpTypePointer, {spv::StorageClassPrivate, type});
    return declare(spv::OpVariable, pointer, {spv::StorageClassPrivate, zero(type)});
}

Id ModuleWriter::typeIdOf(Id value) const {
    const auto added = addedTypes_.find(value);
    return added != addedTypes_.end() ? added->second : module_.definitionOf(value).type;
}

std::pair<Id, std::uint32_t> ModuleWriter::shapeOf(Id type) const {
    const auto vector = vectorShapes_.find(type);
    return vector != vectorShapes_.end() ? vector->second : std::pair{type, 1U};
}

Id ModuleWriter::padded(Id value) {
    const auto [scalar, length] = shapeOf(typeIdOf(value));
    if (length == 4) return value;
    const Id four = type(spv::OpTypeVector, {scalar, 4});
    if (length == 1) return addValue(spv::OpCompositeConstruct, four, std::vector(4, value));
    return addValue(spv::OpVectorShuffle, four, {value, value, 0, 1, length - 1, length - 1});
}

Id ModuleWriter::trimmed(Id four, Id type) {
    const auto [scalar, length] = shapeOf(type);
    if (length == 4) return four;
    if (length == 1) return addValue(spv::OpCompositeExtract, type, {four, 0});
    std::vector<Id> operands{four, four};
    for (std::uint32_t component = 0; component < length; ++component) operands.push_back(component);
    return addValue(spv::OpVectorShuffle, type, operands);
}

Id ModuleWriter::asVec4(Id value) {
    const auto [scalar, length] = shapeOf(typeIdOf(value));
    if (scalar == floatType()) return padded(value);
    return addValue(scalar == uintType() ? spv::OpConvertUToF : spv::OpConvertSToF,
                    type(spv::OpTypeVector, {floatType(), 4}), {padded(value)});
}

std::vector<Id> ModuleWriter::widened(Id value) {
    if (addedTypes_.contains(value) || module_.typeOf(value).opcode != spv::OpTypeMatrix)
        return {asVec4(value)};
    const auto [columnType, columnCount] = module_.typeOf(value).first<2>();
    std::vector<Id> columns;
    for (std::uint32_t i = 0; i < columnCount; ++i)
        columns.push_back(asVec4(addValue(spv::OpCompositeExtract, columnType, {value, i})));
    return columns;
}

glsl::Spirv ModuleWriter::finish() {
    glsl::Spirv result = header_;
    for (const glsl::Spirv* section : {&declarations_, &addedDeclarations_, &functions_})
        std::ranges::copy(*section, std::back_inserter(result));
    return result;
}

}  // namespace fragmill::shader_check
