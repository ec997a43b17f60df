#pragma once

#include <initializer_list>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>

#include "core/glsl/spirv.h"
#include "core/glsl/tokens.h"

// Answers questions about a SPIR-V module that glsl::compileWrapped() made.
namespace fragmill::shader_check {

using glsl::Instruction;
using Id = glsl::SpirvId;
using Ids = std::set<Id>;

bool isAmong(std::uint32_t opcode, std::initializer_list<std::uint32_t> opcodes);

// Returns the number in GLSL.std.450 of the built-in function that the instruction calls, if it calls one.
std::optional<std::uint32_t> builtInOf(const Instruction& instruction);
// Returns the values that an instruction with a result works on, without the literals among its operands.
std::vector<Id> argumentsOf(const Instruction& instruction);
// Whether the instruction samples a texture or fetches from one.
bool isLookup(const Instruction& instruction);
bool isDerivative(const Instruction& instruction);

class Module {
public:
    explicit Module(glsl::Spirv spirv);
    // The instructions point into the module.
    Module(const Module&) = delete;
    Module& operator=(const Module&) = delete;

    [[nodiscard]] const glsl::Spirv& spirv() const { return spirv_; }
    // The OpLine instructions are left out, since placeOf() tells what they do.
    [[nodiscard]] const std::vector<Instruction>& code() const { return code_; }
    [[nodiscard]] glsl::Place placeOf(const Instruction& instruction) const;
    // Returns the function that holds the instruction, or zero for a declaration.
    [[nodiscard]] Id functionOf(const Instruction& instruction) const;
    // Whether the instruction is the first since an OpLine, or since the start of its function.
    [[nodiscard]] bool startsLine(const Instruction& instruction) const;
    // Whether SPIR-V allows a call to be put just before the instruction.
    [[nodiscard]] bool allowsCodeBefore(const Instruction& instruction) const;

    [[nodiscard]] const Instruction& definitionOf(Id id) const { return code_[definitions_.at(id)]; }
    [[nodiscard]] const Instruction& typeOf(Id value) const { return definitionOf(definitionOf(value).type); }
    // The type of a scalar, or of the components of a vector or a matrix.
    [[nodiscard]] const Instruction& scalarTypeOf(Id value) const;
    // The type of a value, or of what a pointer points to.
    [[nodiscard]] const Instruction& contentTypeOf(Id value) const;
    // Returns the type of each component, column, element or member. A scalar has none.
    [[nodiscard]] std::vector<Id> partsOf(const Instruction& type) const;
    [[nodiscard]] bool isConstant(Id value) const;
    // Returns every number in a constant of floats, and nothing for any other value.
    [[nodiscard]] std::vector<float> floatsIn(Id value) const;
    // Whether the value or variable is mediump or lowp.
    [[nodiscard]] bool isRelaxed(Id id) const { return relaxed_.contains(id); }

    // Returns the variable or parameter that a pointer points into.
    [[nodiscard]] Id rootOf(Id pointer) const;
    [[nodiscard]] Id entryPoint() const { return entryPoint_; }
    [[nodiscard]] std::vector<Id> parametersOf(Id function) const;

    // Names are the author's. The compiler's temporaries have none, or are called "param" or "indexable".
    [[nodiscard]] std::string nameOf(Id id) const;
    [[nodiscard]] std::string memberName(Id type, std::uint32_t member) const;
    // Returns the first function or variable of this name, or zero.
    [[nodiscard]] Id named(std::string_view name) const;

private:
    struct Context {
        glsl::Place place;
        Id function = 0;
        bool startsLine = false;
    };

    void note(const Instruction& instruction);
    [[nodiscard]] const Context& contextOf(const Instruction& instruction) const;

    glsl::Spirv spirv_;
    std::vector<Instruction> code_;
    std::vector<Context> contexts_;  // one for each of code_
    std::unordered_map<Id, std::size_t> definitions_;
    std::unordered_map<Id, std::string> names_;
    std::map<std::string, Id, std::less<>> ids_;
    std::map<std::pair<Id, std::uint32_t>, std::string> memberNames_;
    Ids relaxed_;
    Id entryPoint_ = 0;
};

}  // namespace fragmill::shader_check
