#pragma once

#include <map>
#include <unordered_map>

#include "core/shader_check/module.h"

// Copies a module that was compiled with probes, an instruction at a time, and lets code be put in between.
namespace fragmill::shader_check {

class ModuleWriter {
public:
    explicit ModuleWriter(const Module& module);

    // Each of these appends to the current function. Those that return an id make a new value.
    void copy(const Instruction& instruction);
    void add(std::uint32_t opcode, const std::vector<Id>& operands);
    Id addValue(std::uint32_t opcode, Id type, const std::vector<Id>& operands);
    // Gives `value` the id of an instruction that was not copied, so that later code uses it instead.
    void replace(const Instruction& instruction, Id value);
    // `probe` is the name of a function of the wrapper, without "fragmill".
    Id call(std::string_view probe, const std::vector<Id>& arguments = {});

    // Each of these returns a declaration, which is added unless the module has it.
    Id type(std::uint32_t opcode, const std::vector<Id>& operands);
    Id floatType();
    Id uintType();
    Id integer(int value);
    Id unsignedInteger(std::uint32_t value);
    Id number(float value);
    Id zero(Id type);
    // Declares a new global variable, which starts at zero.
    Id addGlobal(Id type);

    // Returns a scalar or a vector as a vector of four that repeats its last component.
    Id padded(Id value);
    // Undoes padded(), for a value of this type.
    Id trimmed(Id four, Id type);
    // Returns numbers of any type as a padded vec4, and a matrix as one for each column.
    std::vector<Id> widened(Id value);

    glsl::Spirv finish();

private:
    [[nodiscard]] Id typeIdOf(Id value) const;
    // Returns the type of a vector's components and their number, or a scalar type and 1.
    [[nodiscard]] std::pair<Id, std::uint32_t> shapeOf(Id type) const;
    Id declare(std::uint32_t opcode, Id type, const std::vector<Id>& operands);
    Id declareOnce(std::uint32_t opcode, Id type, const std::vector<Id>& operands);
    Id asVec4(Id value);

    const Module& module_;
    glsl::Spirv header_;
    glsl::Spirv declarations_;
    glsl::Spirv addedDeclarations_;
    glsl::Spirv functions_;
    std::map<std::tuple<std::uint32_t, Id, std::vector<Id>>, Id> declared_;  // by opcode, type and operands
    std::unordered_map<Id, std::pair<Id, std::uint32_t>> vectorShapes_;
    std::unordered_map<Id, Id> addedTypes_;  // of the values that were added
};

}  // namespace fragmill::shader_check
