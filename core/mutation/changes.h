#pragma once

#include <variant>

#include "core/shader_check/module_writer.h"

// The changes that can be made to one instruction of SPIR-V.
namespace fragmill::mutation {

// Another operation on the same operands.
struct OtherOperator {
    std::uint32_t opcode = 0;
};

// SPIR-V cannot divide a vector by a scalar, so it is multiplied by the reciprocal.
struct ReciprocalScalar {};

// Another number in a constant.
struct OtherConstant {
    std::vector<std::size_t> operands;   // the positions at which the instruction has the constant
    std::vector<std::uint32_t> indices;  // the way to the number in a composite; empty for every component
    glsl::SpirvId scalar = 0;            // the number as it is
};

struct Change {
    std::string description;
    std::variant<OtherOperator, ReciprocalScalar, OtherConstant> edit;
};

// An operator becomes its opposite. A float is halved, or becomes 0.5 if it is zero, and an integer grows by
// one.
std::vector<Change> changesTo(const glsl::Instruction& instruction, const shader_check::Module& module);

// Writes the instruction with one of its changes.
void writeChanged(const glsl::Instruction& instruction, const Change& change,
                  const shader_check::Module& module, shader_check::ModuleWriter& writer);

}  // namespace fragmill::mutation
