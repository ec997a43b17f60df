#include "core/glsl/spirv.h"

#include <map>

#define SPV_ENABLE_UTILITY_CODE
#include <spirv_cross/spirv.hpp>

namespace fragmill::glsl {

std::vector<Instruction> instructionsOf(const Spirv& spirv) {
    constexpr std::size_t kHeaderWords = 5;
    std::vector<Instruction> code;
    for (auto rest = std::span(spirv).subspan(kHeaderWords); !rest.empty();) {
        const std::size_t length = rest[0] >> spv::WordCountShift;
        Instruction& instruction = code.emplace_back(
            Instruction{.opcode = rest[0] & spv::OpCodeMask, .start = spirv.size() - rest.size()});
        bool hasResult = false;
        bool hasType = false;
        spv::HasResultAndType(static_cast<spv::Op>(instruction.opcode), &hasResult, &hasType);
        std::size_t next = 1;
        if (hasType) instruction.type = rest[next++];
        if (hasResult) instruction.result = rest[next++];
        instruction.operands = rest.subspan(next, length - next);
        rest = rest.subspan(length);
    }
    return code;
}

std::uint32_t takeFreshId(Spirv& spirv) {
    constexpr std::size_t kIdBoundWord = 3;
    return spirv[kIdBoundWord]++;
}

void appendInstruction(Spirv& code, const Instruction& instruction) {
    const std::size_t start = code.size();
    code.insert(code.end(), {instruction.opcode, instruction.type, instruction.result});
    code.insert(code.end(), instruction.operands.begin(), instruction.operands.end());
    code[start] |= static_cast<std::uint32_t>(code.size() - start) << spv::WordCountShift;
}

bool inlinesToMoreThan(std::size_t most, const Spirv& spirv) {
    const std::vector<Instruction> code = instructionsOf(spirv);
    std::map<std::uint32_t, std::size_t> functionStarts;
    std::vector<std::uint32_t> calls;
    for (std::size_t i = 0; i < code.size(); ++i) {
        if (code[i].opcode == spv::OpFunction) functionStarts[code[i].result] = i;
        if (code[i].opcode == spv::OpEntryPoint) calls.push_back(code[i].operands[1]);
    }
    std::size_t length = 0;
    while (!calls.empty() && length <= most) {
        std::size_t i = functionStarts.at(calls.back());
        calls.pop_back();
        for (; code[i].opcode != spv::OpFunctionEnd; ++i, ++length) {
            if (code[i].opcode == spv::OpFunctionCall) calls.push_back(code[i].operands[0]);
        }
    }
    return length > most;
}

}  // namespace fragmill::glsl
