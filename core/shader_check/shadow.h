#pragma once

#include <unordered_map>

#include "core/shader_check/module_writer.h"

// Follows undefined values through a running shader, as a memory checker does. A value's shadow has a uint
// for each of the value's scalars, with a bit for each site whose undefined result that scalar depends on.
namespace fragmill::shader_check {

// This bit marks a scalar that was never written. It lives only in variables: loading numbers clears it.
inline constexpr std::uint32_t kUnwrittenBit = 1U << 31;

// Writes the code that keeps shadows up to date. A shadow is "used", and so reported, when its value decides
// a branch or an index, or reaches an output.
class Shadows {
public:
    // Only these values, variables, parameters and functions get shadows. dependentsOf() gives such a set.
    Shadows(const Module& module, ModuleWriter& writer, Ids shadowed);

    // These are to be called around the copying of each instruction of a function.
    void before(const Instruction& instruction);
    void after(const Instruction& instruction);

    // Adds the bits in a padded uvec4 to the shadow of a value that has just been computed.
    void taint(Id value, Id bits);
    // Returns, as a padded uvec4, the shadow of the numbers that a pointer points to.
    Id paddedAt(Id pointer);
    void markUnwritten(Id variable);

private:
    [[nodiscard]] bool has(Id id) const { return shadowed_.contains(id); }
    Id shadowType(const Instruction& type);
    // GLSL has no recursion, so one global can hold the shadow of a local, a parameter or a function's
    // result.
    Id variableFor(Id id);
    Id pointerFor(Id pointer);
    // Returns the shadow of a value, or of what a pointer points to. Most are constant zeros.
    Id shadowOf(Id id);
    void store(Id pointer, Id shadow);

    // Returns one uint with the bits of all the parts of a shadow, and the reverse. `type` is the value's.
    Id folded(Id shadow, const Instruction& type);
    Id spread(Id bits, const Instruction& type);
    Id either(Id a, Id b, const Instruction& type);
    void use(Id value);

    void passArguments(const Instruction& call);
    void takeArgumentsBack(const Instruction& call);
    Id shadowOfResult(const Instruction& instruction);
    Id shadowOfLoad(const Instruction& load);
    Id shadowOfLogic(const Instruction& instruction);
    Id shadowOfSelect(const Instruction& select);
    Id shadowOfArithmetic(const Instruction& instruction);
    Id mirrored(const Instruction& instruction);

    const Module& module_;
    ModuleWriter& writer_;
    Ids shadowed_;
    std::unordered_map<Id, Id> values_;
    std::unordered_map<Id, Id> variables_;
};

}  // namespace fragmill::shader_check
