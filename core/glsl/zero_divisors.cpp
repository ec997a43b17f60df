#include "core/glsl/zero_divisors.h"

#include <bit>
#include <limits>
#include <unordered_map>

#include <spirv_cross/GLSL.std.450.h>

#include "core/glsl/opcodes.h"

namespace fragmill::glsl {
namespace {

class ZeroDivisorRemover {
public:
    explicit ZeroDivisorRemover(const Spirv& spirv) : code_(instructionsOf(spirv)) {
        std::ranges::copy(headerOf(spirv), std::back_inserter(declarations_));
    }

    Spirv run() {
        for (const Instruction& instruction : code_) {
            follow(instruction);
            if (replace(instruction)) continue;
            const bool isDeclaration = functions_.empty() && instruction.opcode != spv::OpFunction;
            Spirv& section = isDeclaration ? declarations_ : functions_;
            section.insert(section.end(), instruction.words.begin(), instruction.words.end());
        }
        declarations_.insert(declarations_.end(), functions_.begin(), functions_.end());
        return std::move(declarations_);
    }

private:
    // Values with the same origin are equal, or one is a vector of the other.
    [[nodiscard]] SpirvId originOf(SpirvId value) const {
        const auto found = origins_.find(value);
        return found != origins_.end() ? found->second : value;
    }

    // What variables hold is known only until something might change them unseen.
    void follow(const Instruction& instruction) {
        if (instruction.result != 0) definitions_[instruction.result] = &instruction;
        const auto [first, second] = instruction.first<2>();
        const auto isVariable = [&](SpirvId pointer) {
            return definitions_.at(pointer)->opcode != spv::OpAccessChain;
        };
        switch (instruction.opcode) {
            case spv::OpLabel:
            case spv::OpFunctionCall: contents_.clear(); break;
            case spv::OpExtInst:
                if (second == GLSLstd450Modf) contents_.clear();
                break;
            case spv::OpStore:
                if (!isVariable(first)) contents_.clear();
                contents_[first] = originOf(second);
                break;
            case spv::OpLoad:
                origins_[instruction.result] = contents_.try_emplace(first, instruction.result).first->second;
                break;
            case spv::OpConstantComposite:
            case spv::OpCompositeConstruct:
                if (std::ranges::count(instruction.operands, first) == std::ssize(instruction.operands) &&
                    definitions_.at(definitions_.at(first)->type)->opcode == spv::OpTypeFloat)
                    origins_[instruction.result] = originOf(first);
                break;
            default: break;
        }
    }

    bool replace(Instruction instruction) {
        std::vector<SpirvId> operands;
        if (instruction.opcode == spv::OpFDiv) {
            const auto [dividend, divisor] = instruction.first<2>();
            const Instruction& origin = *definitions_.at(originOf(divisor));
            if (origin.opcode != spv::OpConstant || origin.operands.size() != 1 ||
                origin.operands.front() != 0)
                return false;
            instruction.opcode = instruction.type == origin.type ? spv::OpFMul : spv::OpVectorTimesScalar;
            operands = {dividend, addInfinity(origin.type)};
        } else {
            const auto [set, function, edge0, edge1, x] = instruction.first<5>();
            if (instruction.opcode != spv::OpExtInst || function != GLSLstd450SmoothStep ||
                originOf(edge0) != originOf(edge1))
                return false;
            operands = {set, GLSLstd450Step, edge0, x};
        }
        instruction.operands = operands;
        appendInstruction(functions_, instruction);
        return true;
    }

    SpirvId addInfinity(SpirvId type) {
        const std::array bits{std::bit_cast<std::uint32_t>(std::numeric_limits<float>::infinity())};
        const SpirvId id = takeFreshId(declarations_);
        appendInstruction(declarations_,
                          {.opcode = spv::OpConstant, .type = type, .result = id, .operands = bits});
        return id;
    }

    const std::vector<Instruction> code_;
    std::unordered_map<SpirvId, const Instruction*> definitions_;
    std::unordered_map<SpirvId, SpirvId> origins_;
    std::unordered_map<SpirvId, SpirvId> contents_;  // of variables
    Spirv declarations_;                             // with the header
    Spirv functions_;
};

}  // namespace

Spirv withZeroDivisorsRemoved(const Spirv& spirv) {
    return ZeroDivisorRemover(spirv).run();
}

}  // namespace fragmill::glsl
