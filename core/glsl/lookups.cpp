#include "core/glsl/lookups.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <set>

#include <spirv_cross/spirv.hpp>

#include "core/glsl/modernize.h"

namespace fragmill::glsl {
namespace {

using Id = std::uint32_t;
using Components = std::vector<MaybeAffine>;

// In texels. Filtering has 8 bits between two of them, so it cannot show so little.
constexpr double kNegligible = 1e-3;

bool isWhole(double texels, double tolerance) {
    return std::abs(texels - std::round(texels)) <= tolerance;
}

// For one component of a coordinate, in texels. `along` is its slope on its own axis.
Reach reachAlong(double Affine::*along, const MaybeAffine& texel, Size texture) {
    if (!texel) return Reach::Anywhere;
    const double slopeTolerance = kNegligible / texture.longerSide();
    const auto slopes = {texel->perColumn, texel->perRow, texel->stride};
    if (!isWhole(texel->constant - 0.5, kNegligible) ||
        !std::all_of(slopes.begin(), slopes.end(),
                     [&](double slope) { return isWhole(slope, slopeTolerance); })) {
        return Reach::Anywhere;
    }
    const double steepness = std::round(std::abs(texel->perColumn) + std::abs(texel->perRow) + texel->stride);
    const double ownSlope = std::round((*texel).*along);
    if (steepness != 1 || ownSlope == 0) return Reach::TexelCentres;
    const double distance = std::abs(std::floor(texel->constant));
    if (ownSlope != 1 || distance > 1) return Reach::FixedOffsets;
    return distance == 0 ? Reach::OwnTexel : Reach::Neighbours;
}

// Runs the code once from top to bottom. What depends on a branch or a loop is never known.
class Tracer {
public:
    Tracer(std::string sampler, Size texture, const KnownValues& inputs)
        : sampler_(std::move(sampler)), texture_(texture), inputs_(inputs) {}

    Lookups trace(const Spirv& flat) {
        for (const Instruction& instruction : instructionsOf(flat)) {
            declare(instruction);
            Components value = usesTexture(instruction) ? useTexture(instruction) : evaluate(instruction);
            if (const auto length = lengths_.find(instruction.type); length != lengths_.end()) {
                value.resize(length->second);
                values_[instruction.result] = std::move(value);
            }
        }
        return {reach_.value_or(Reach::Anywhere), offsets_};
    }

private:
    // Only scalars, vectors and pointers to them have a length, and so a value.
    void declare(const Instruction& instruction) {
        const auto [opcode, type, result, operands, start] = instruction;
        if (opcode == spv::OpName)
            names_[operands[0]] = withAuthorsNames(reinterpret_cast<const char*>(&operands[1]));
        if (opcode == spv::OpTypeFloat) floatType_ = result;
        if (opcode == spv::OpTypeFloat || opcode == spv::OpTypeInt) lengths_[result] = 1;
        if (opcode == spv::OpTypeVector) {
            const auto [component, length] = instruction.first<2>();
            lengths_[result] = length;
        }
        if (opcode == spv::OpTypePointer) {
            const auto [storage, pointee] = instruction.first<2>();
            if (lengths_.contains(pointee)) lengths_[result] = lengths_[pointee];
        }
        if (opcode == spv::OpVariable) {
            const auto [storage] = instruction.first<1>();
            if (storage == spv::StorageClassUniformConstant && names_[result] == sampler_)
                textureIds_.insert(result);
        }
    }

    [[nodiscard]] bool usesTexture(const Instruction& instruction) const {
        const bool startsWithLiteral =
            instruction.opcode == spv::OpConstant || instruction.opcode == spv::OpVariable;
        return instruction.type != 0 && !startsWithLiteral && !instruction.operands.empty() &&
               textureIds_.contains(instruction.operands[0]);
    }

    Components useTexture(const Instruction& instruction) {
        const auto [texture, argument] = instruction.first<2>();
        if (instruction.opcode == spv::OpLoad || instruction.opcode == spv::OpImage) {
            textureIds_.insert(instruction.result);
        } else if (instruction.opcode == spv::OpImageQuerySizeLod && wholeNumber(argument) == 0) {
            return {width(), height()};
        } else if (instruction.opcode == spv::OpImageSampleImplicitLod && instruction.operands.size() == 2) {
            addLookup(instruction.result, component(argument, 0) * width(),
                      component(argument, 1) * height());
        } else {
            reach_ = Reach::Anywhere;
        }
        return {};
    }

    void addLookup(Id result, const MaybeAffine& column, const MaybeAffine& row) {
        reach_ = std::max({reach_.value_or(Reach::OwnTexel), reachAlong(&Affine::perColumn, column, texture_),
                           reachAlong(&Affine::perRow, row, texture_)});
        if (reach_ > Reach::Neighbours) return;
        offsets_[result] = {static_cast<float>(std::floor(column->constant)),
                            static_cast<float>(std::floor(row->constant))};
    }

    Components evaluate(const Instruction& instruction) {
        const auto operands = instruction.operands;
        const auto [left, right] = instruction.first<2>();
        switch (instruction.opcode) {
            case spv::OpConstant: return {constant(instruction)};
            case spv::OpVariable: return variable(instruction);
            case spv::OpLoad: return values_[left];
            case spv::OpAccessChain: return {component(left, wholeNumber(right))};
            case spv::OpCompositeExtract: return {component(left, right)};
            case spv::OpCompositeInsert: return inserted(instruction);
            case spv::OpConstantComposite:
            case spv::OpCompositeConstruct: return joined(operands);
            case spv::OpVectorShuffle: return picked(joined(operands.first(2)), operands.subspan(2));
            case spv::OpConvertSToF: return asFloats(values_[left]);
            case spv::OpFNegate: return combined(left, left, [](auto a, auto) { return Affine{} - a; });
            case spv::OpFAdd: return combined(left, right, std::plus{});
            case spv::OpFSub: return combined(left, right, std::minus{});
            case spv::OpFDiv: return combined(left, right, std::divides{});
            case spv::OpFMul:
            case spv::OpVectorTimesScalar: return combined(left, right, std::multiplies{});
            default: return {};
        }
    }

    [[nodiscard]] Affine constant(const Instruction& instruction) const {
        const auto [bits] = instruction.first<1>();
        if (instruction.type == floatType_) return {std::bit_cast<float>(bits)};
        return {static_cast<double>(std::bit_cast<std::int32_t>(bits))};
    }

    Components variable(const Instruction& instruction) {
        const auto known = inputs_.find(names_[instruction.result]);
        const auto [storage] = instruction.first<1>();
        const bool isReadOnly =
            storage == spv::StorageClassInput || storage == spv::StorageClassUniformConstant;
        return isReadOnly && known != inputs_.end() ? known->second : Components{};
    }

    MaybeAffine component(Id vector, std::optional<std::size_t> index) {
        const Components& all = values_[vector];
        return index && *index < all.size() ? all[*index] : std::nullopt;
    }

    std::optional<std::size_t> wholeNumber(Id scalar) {
        const MaybeAffine number = component(scalar, 0);
        if (!number || !number->isConstant() || number->constant < 0) return std::nullopt;
        return static_cast<std::size_t>(number->constant);
    }

    Components inserted(const Instruction& instruction) {
        const auto [scalar, vector, index] = instruction.first<3>();
        Components all = values_[vector];
        if (index < all.size()) all[index] = component(scalar, 0);
        return all;
    }

    Components joined(std::span<const Id> parts) {
        Components all;
        for (const Id part : parts) all.insert(all.end(), values_[part].begin(), values_[part].end());
        return all;
    }

    static Components picked(const Components& all, std::span<const std::uint32_t> indices) {
        Components chosen;
        for (const std::uint32_t index : indices)
            chosen.push_back(index < all.size() ? all[index] : std::nullopt);
        return chosen;
    }

    // An integer that is not known, such as a loop's counter, is still whole.
    static Components asFloats(Components integers) {
        for (MaybeAffine& number : integers) number = number.value_or(Affine{.stride = 1});
        return integers;
    }

    // `right` may be a scalar.
    template <typename Operation>
    Components combined(Id left, Id right, Operation operation) {
        Components result = values_[left];
        for (std::size_t i = 0; i < result.size(); ++i) {
            result[i] = operation(result[i], component(right, values_[right].size() == 1 ? 0 : i));
        }
        return result;
    }

    [[nodiscard]] Affine width() const { return {static_cast<double>(texture_.width)}; }
    [[nodiscard]] Affine height() const { return {static_cast<double>(texture_.height)}; }

    std::string sampler_;
    Size texture_;
    const KnownValues& inputs_;
    Id floatType_ = 0;
    std::map<Id, std::string> names_;
    std::map<Id, std::size_t> lengths_;
    std::map<Id, Components> values_;
    std::set<Id> textureIds_;  // the sampler's variable, and what was loaded from it
    std::optional<Reach> reach_;
    LookupOffsets offsets_;
};

}  // namespace

Lookups traceLookups(const Spirv& flat, const std::string& sampler, Size texture, const KnownValues& inputs) {
    return Tracer(sampler, texture, inputs).trace(flat);
}

Spirv withOffsetsAsCoordinates(const Spirv& flat, const LookupOffsets& offsets) {
    Spirv changed = flat;
    Spirv constants;
    const auto addConstant = [&](spv::Op opcode, Id type, std::initializer_list<std::uint32_t> operands) {
        const Id id = takeFreshId(changed);
        appendInstruction(constants, {.opcode = opcode, .type = type, .result = id, .operands = operands});
        return id;
    };
    Id floatType = 0;
    Id pairType = 0;
    std::optional<std::ptrdiff_t> firstFunction;
    for (const auto& [opcode, type, result, operands, start] : instructionsOf(flat)) {
        if (opcode == spv::OpTypeFloat && operands[0] == 32) floatType = result;
        if (opcode == spv::OpTypeVector && operands[0] == floatType && operands[1] == 2) pairType = result;
        if (opcode == spv::OpFunction && !firstFunction) firstFunction = start;
        if (const auto offset = offsets.find(result); offset != offsets.end()) {
            const auto [column, row] = std::bit_cast<std::array<std::uint32_t, 2>>(offset->second);
            const std::uint32_t& coordinate = operands[1];  // after the sampler
            changed.begin()[&coordinate - flat.data()] =
                addConstant(spv::OpConstantComposite, pairType,
                            {addConstant(spv::OpConstant, floatType, {column}),
                             addConstant(spv::OpConstant, floatType, {row})});
        }
    }
    changed.insert(changed.begin() + firstFunction.value(), constants.begin(), constants.end());
    return changed;
}

}  // namespace fragmill::glsl
