#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace fragmill::glsl {

using Spirv = std::vector<std::uint32_t>;

struct Instruction {
    std::uint32_t opcode = 0;
    std::uint32_t type = 0;    // of the result
    std::uint32_t result = 0;  // zero if it has none
    std::span<const std::uint32_t> operands;
    std::size_t start = 0;  // of its first word, in the module

    // For giving the leading operands names. Those that it lacks are zero.
    template <std::size_t Count>
    [[nodiscard]] std::array<std::uint32_t, Count> first() const {
        std::array<std::uint32_t, Count> leading{};
        std::copy_n(operands.begin(), std::min(Count, operands.size()), leading.begin());
        return leading;
    }
};

std::vector<Instruction> instructionsOf(const Spirv& spirv);

// Raises the module's bound by one.
std::uint32_t takeFreshId(Spirv& spirv);
// Appends the words of an instruction that has a result.
void appendInstruction(Spirv& code, const Instruction& instruction);

// Whether it has more than `most` instructions once every call is inlined, as drivers do. That length can be
// exponential in the source's, so the count stops at `most`.
bool inlinesToMoreThan(std::size_t most, const Spirv& spirv);

}  // namespace fragmill::glsl
