#include "core/mutation/changes.h"

#include <algorithm>
#include <bit>

#include <fmt/core.h>
#include <spirv_cross/spirv.hpp>

namespace fragmill::mutation {
namespace {

using glsl::Instruction;
using shader_check::Id;
using shader_check::Module;
using shader_check::ModuleWriter;

struct OperatorSwap {
    spv::Op from;
    spv::Op to;
    std::string_view description;
};

// A comparison is negated, since moving its boundary seldom changes a pixel and so would say nothing of the
// suite.
constexpr std::array kSwaps{
    OperatorSwap{spv::OpFAdd, spv::OpFSub, "+ becomes -"},
    OperatorSwap{spv::OpIAdd, spv::OpISub, "+ becomes -"},
    OperatorSwap{spv::OpFSub, spv::OpFAdd, "- becomes +"},
    OperatorSwap{spv::OpISub, spv::OpIAdd, "- becomes +"},
    OperatorSwap{spv::OpFMul, spv::OpFDiv, "* becomes /"},
    OperatorSwap{spv::OpIMul, spv::OpIAdd, "* becomes +"},
    OperatorSwap{spv::OpFDiv, spv::OpFMul, "/ becomes *"},
    OperatorSwap{spv::OpSDiv, spv::OpIMul, "/ becomes *"},
    OperatorSwap{spv::OpUDiv, spv::OpIMul, "/ becomes *"},
    OperatorSwap{spv::OpSMod, spv::OpSDiv, "% becomes /"},
    OperatorSwap{spv::OpUMod, spv::OpUDiv, "% becomes /"},
    OperatorSwap{spv::OpFNegate, spv::OpCopyObject, "a minus sign is dropped"},
    OperatorSwap{spv::OpSNegate, spv::OpCopyObject, "a minus sign is dropped"},
    OperatorSwap{spv::OpFOrdLessThan, spv::OpFOrdGreaterThanEqual, "< becomes >="},
    OperatorSwap{spv::OpSLessThan, spv::OpSGreaterThanEqual, "< becomes >="},
    OperatorSwap{spv::OpULessThan, spv::OpUGreaterThanEqual, "< becomes >="},
    OperatorSwap{spv::OpFOrdLessThanEqual, spv::OpFOrdGreaterThan, "<= becomes >"},
    OperatorSwap{spv::OpSLessThanEqual, spv::OpSGreaterThan, "<= becomes >"},
    OperatorSwap{spv::OpULessThanEqual, spv::OpUGreaterThan, "<= becomes >"},
    OperatorSwap{spv::OpFOrdGreaterThan, spv::OpFOrdLessThanEqual, "> becomes <="},
    OperatorSwap{spv::OpSGreaterThan, spv::OpSLessThanEqual, "> becomes <="},
    OperatorSwap{spv::OpUGreaterThan, spv::OpULessThanEqual, "> becomes <="},
    OperatorSwap{spv::OpFOrdGreaterThanEqual, spv::OpFOrdLessThan, ">= becomes <"},
    OperatorSwap{spv::OpSGreaterThanEqual, spv::OpSLessThan, ">= becomes <"},
    OperatorSwap{spv::OpUGreaterThanEqual, spv::OpULessThan, ">= becomes <"},
    OperatorSwap{spv::OpFOrdEqual, spv::OpFUnordNotEqual, "== becomes !="},
    OperatorSwap{spv::OpIEqual, spv::OpINotEqual, "== becomes !="},
    OperatorSwap{spv::OpFUnordNotEqual, spv::OpFOrdEqual, "!= becomes =="},
    OperatorSwap{spv::OpINotEqual, spv::OpIEqual, "!= becomes =="},
    OperatorSwap{spv::OpLogicalAnd, spv::OpLogicalOr, "&& becomes ||"},
    OperatorSwap{spv::OpLogicalOr, spv::OpLogicalAnd, "|| becomes &&"},
    OperatorSwap{spv::OpBitwiseAnd, spv::OpBitwiseOr, "& becomes |"},
    OperatorSwap{spv::OpBitwiseOr, spv::OpBitwiseAnd, "| becomes &"},
    OperatorSwap{spv::OpBitwiseXor, spv::OpBitwiseAnd, "^ becomes &"},
    OperatorSwap{spv::OpShiftLeftLogical, spv::OpShiftRightLogical, "<< becomes >>"},
    OperatorSwap{spv::OpShiftRightLogical, spv::OpShiftLeftLogical, ">> becomes <<"},
    OperatorSwap{spv::OpShiftRightArithmetic, spv::OpShiftLeftLogical, ">> becomes <<"},
};

// Returns the position from which on all operands are values that a computed one may replace.
std::optional<std::size_t> firstValueOperandOf(std::uint32_t opcode) {
    const auto isBetween = [&](spv::Op first, spv::Op last) { return opcode >= first && opcode <= last; };
    if (opcode == spv::OpExtInst) return 2;
    if (opcode == spv::OpStore || opcode == spv::OpFunctionCall) return 1;
    const bool takesValues = isBetween(spv::OpSNegate, spv::OpDot) ||
                             isBetween(spv::OpSelect, spv::OpBitwiseAnd) ||
                             opcode == spv::OpCompositeConstruct || opcode == spv::OpReturnValue;
    return takesValues ? std::optional<std::size_t>(0) : std::nullopt;
}

enum class NumberKind { Float, Signed, Unsigned };

struct Number {
    NumberKind kind = NumberKind::Float;
    std::uint32_t bits = 0;

    [[nodiscard]] Number changed() const {
        if (kind != NumberKind::Float) return {kind, bits + 1};
        const auto value = std::bit_cast<float>(bits);
        return {kind, std::bit_cast<std::uint32_t>(value == 0 ? 0.5F : value / 2)};
    }

    [[nodiscard]] std::string spelling() const {
        if (kind == NumberKind::Float) return fmt::format("{}", std::bit_cast<float>(bits));
        return kind == NumberKind::Signed ? std::to_string(std::bit_cast<std::int32_t>(bits))
                                          : std::to_string(bits);
    }

    Id declaredIn(ModuleWriter& writer) const {
        if (kind == NumberKind::Float) return writer.number(std::bit_cast<float>(bits));
        return kind == NumberKind::Signed ? writer.integer(std::bit_cast<std::int32_t>(bits))
                                          : writer.unsignedInteger(bits);
    }
};

// Gives nothing unless the value is a scalar constant of 32 bits.
std::optional<Number> numberIn(Id value, const Module& module) {
    const Instruction& constant = module.definitionOf(value);
    if (constant.opcode != spv::OpConstant || constant.operands.size() != 1) return std::nullopt;
    const Instruction& type = module.typeOf(value);
    const auto [width, isSigned] = type.first<2>();
    const NumberKind ofInteger = isSigned != 0 ? NumberKind::Signed : NumberKind::Unsigned;
    return Number{type.opcode == spv::OpTypeFloat ? NumberKind::Float : ofInteger, constant.operands.front()};
}

// A scalar that stands for a whole vector is one constant to the author, as in "color * 0.5 + 0.5".
bool repeatsOneScalar(const Instruction& composite, const Module& module) {
    return module.definitionOf(composite.type).opcode == spv::OpTypeVector &&
           std::ranges::count(composite.operands, composite.operands.front()) ==
               std::ssize(composite.operands);
}

void addConstantChanges(OtherConstant place, const Module& module, std::vector<Change>& changes) {
    // A long table would crowd out the rest of its file.
    constexpr std::size_t kMostPerInstruction = 16;
    if (changes.size() >= kMostPerInstruction) return;
    const Instruction& constant = module.definitionOf(place.scalar);
    if (const std::optional<Number> number = numberIn(place.scalar, module)) {
        changes.push_back({fmt::format("{} becomes {}", number->spelling(), number->changed().spelling()),
                           std::move(place)});
        return;
    }
    if (constant.opcode != spv::OpConstantComposite) return;
    if (place.indices.empty() && repeatsOneScalar(constant, module))
        return addConstantChanges({place.operands, {}, constant.operands.front()}, module, changes);
    place.indices.push_back(0);
    for (const Id part : constant.operands) {
        addConstantChanges({place.operands, place.indices, part}, module, changes);
        ++place.indices.back();
    }
}

Id changedConstant(Id whole, const OtherConstant& edit, const Module& module, ModuleWriter& writer) {
    const Id number = numberIn(edit.scalar, module).value_or(Number{}).changed().declaredIn(writer);
    const Instruction& constant = module.definitionOf(whole);
    if (whole == edit.scalar) return number;
    if (edit.indices.empty())
        return writer.addValue(spv::OpCompositeConstruct, constant.type,
                               std::vector(constant.operands.size(), number));
    std::vector<Id> operands{number, whole};
    std::ranges::copy(edit.indices, std::back_inserter(operands));
    return writer.addValue(spv::OpCompositeInsert, constant.type, operands);
}

}  // namespace

std::vector<Change> changesTo(const Instruction& instruction, const Module& module) {
    std::vector<Change> changes;
    for (const OperatorSwap& swap : kSwaps) {
        if (instruction.opcode == swap.from)
            changes.push_back({std::string(swap.description), OtherOperator{swap.to}});
    }
    if (shader_check::isAmong(instruction.opcode, {spv::OpVectorTimesScalar, spv::OpMatrixTimesScalar}) &&
        module.scalarTypeOf(instruction.result).operands.front() == 8 * sizeof(float))
        changes.push_back({"* becomes /", ReciprocalScalar{}});

    const std::span<const Id> operands = instruction.operands;
    std::vector<std::size_t> positions;
    for (std::size_t i = firstValueOperandOf(instruction.opcode).value_or(operands.size());
         i < operands.size(); ++i)
        positions.push_back(i);
    if (instruction.opcode == spv::OpCompositeConstruct && repeatsOneScalar(instruction, module)) {
        addConstantChanges({positions, {}, operands.front()}, module, changes);
        return changes;
    }
    for (const std::size_t position : positions)
        addConstantChanges({{position}, {}, operands[position]}, module, changes);
    return changes;
}

void writeChanged(const Instruction& instruction, const Change& change, const Module& module,
                  ModuleWriter& writer) {
    std::vector<Id> operands(instruction.operands.begin(), instruction.operands.end());
    if (const auto* constant = std::get_if<OtherConstant>(&change.edit)) {
        const Id changed = changedConstant(operands[constant->operands.front()], *constant, module, writer);
        for (const std::size_t position : constant->operands) operands[position] = changed;
    }
    if (std::holds_alternative<ReciprocalScalar>(change.edit))
        operands.back() =
            writer.addValue(spv::OpFDiv, writer.floatType(), {writer.number(1), operands.back()});
    if (instruction.result != 0) operands.insert(operands.begin(), {instruction.type, instruction.result});
    const auto* other = std::get_if<OtherOperator>(&change.edit);
    writer.add(other != nullptr ? other->opcode : instruction.opcode, operands);
}

}  // namespace fragmill::mutation
